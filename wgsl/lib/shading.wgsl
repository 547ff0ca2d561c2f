#include "brdf.wgsl"
#include "lights.wgsl"
#include "materials.wgsl"
#include "thin-film.wgsl"

override SHADING: u32 = 0u;
override SPECULAR_STRENGTH: bool = false;
override CLEARCOAT: bool = false;
override SHEEN: bool = false;
override TRANSMISSION: bool = false;
override ANISOTROPY: bool = false;
override IRIDESCENCE: bool = false;

// One point of a material, before any light falls on it. Colours are linear.
struct Surface {
  position: vec3f,
  normal: vec3f,
  // The normal before any map has bent it.
  smoothNormal: vec3f,
  color: vec3f,
  alpha: f32,
  emissive: vec3f,
  // The glossiness of specular shading, and the shininess of Phong's.
  roughness: f32,
  specular: vec3f,
  metallic: f32,
  ambient: vec3f,
  reflectivity: f32,
  specularStrength: f32,
  occlusion: f32,
  clearcoat: f32,
  clearcoatRoughness: f32,
  clearcoatNormal: vec3f,
  sheen: vec4f,
  transmission: f32,
  thickness: f32,
  anisotropy: f32,
  // The way that reflections are stretched.
  stretch: vec3f,
  iridescence: f32,
  filmIor: f32,
  // The least and the greatest, and where between them it is.
  filmThickness: vec3f,
}

fn isPhysical() -> bool {
  return SHADING == SHADING_METALLIC || SHADING == SHADING_SPECULAR;
}

// Reads no more of the table than the variant needs.
fn readSurface(material: u32, position: vec3f, normal: vec3f) -> Surface {
  var surface: Surface;
  surface.position = position;
  surface.normal = normal;
  surface.smoothNormal = normal;
  surface.clearcoatNormal = normal;
  surface.occlusion = 1.0;
  let base = readMaterial(material, COLOR_AND_ALPHA);
  surface.color = base.rgb;
  surface.alpha = base.a;
  let glow = readMaterial(material, EMISSIVE_AND_ROUGHNESS);
  surface.emissive = glow.rgb;
  surface.roughness = glow.a;
  if (SHADING >= SHADING_PHONG) {
    let shine = readMaterial(material, SPECULAR_AND_METALLIC);
    surface.specular = shine.rgb;
    surface.metallic = shine.a;
  }
  if (!isPhysical() && (AMBIENT_LIGHT || REFLECTION_MAP)) {
    let surround = readMaterial(material, AMBIENT_AND_REFLECTIVITY);
    surface.ambient = surround.rgb;
    surface.reflectivity = surround.a;
  }
  surface.specularStrength = 1.0;
  if (SPECULAR_STRENGTH) {
    surface.specularStrength = readMaterial(material, SURFACE_SIZES).w;
  }
  if (CLEARCOAT) {
    let coat = readMaterial(material, SURFACE_COAT);
    surface.clearcoat = coat.z;
    surface.clearcoatRoughness = coat.w;
  }
  if (SHEEN) {
    surface.sheen = readMaterial(material, SHEEN_AND_ROUGHNESS);
  }
  if (TRANSMISSION) {
    let glass = readMaterial(material, SURFACE_TRANSMISSION);
    surface.thickness = glass.y;
    surface.transmission = glass.w;
  }
  if (IRIDESCENCE) {
    let film = readMaterial(material, SURFACE_FILM);
    surface.filmIor = film.x;
    surface.filmThickness = vec3f(film.yz, 1.0);
    surface.iridescence = film.w;
  }
  return surface;
}

// A surface as the lighting sees it, whichever way its material describes it.
struct Lobes {
  toEye: vec3f,
  nDotV: f32,
  diffuse: vec3f,
  f0: vec3f,
  f90: f32,
  roughness: f32,
  // What a thin film reflects, and how much that counts.
  film: vec4f,
}

fn lobesOf(surface: Surface) -> Lobes {
  let toEye = towardEye(surface.position);
  let nDotV = clamp(dot(surface.normal, toEye), 1e-3, 1.0);
  var lobes = Lobes(toEye, nDotV, surface.color, surface.specular, 1.0, saturate(1.0 - surface.roughness), vec4f(0.0));
  if (SHADING == SHADING_METALLIC) {
    lobes.diffuse *= (1.0 - surface.metallic) * (1.0 - surface.transmission);
    lobes.f0 = mix(min(surface.specular, vec3f(1.0)) * surface.specularStrength, surface.color, surface.metallic);
    lobes.f90 = mix(surface.specularStrength, 1.0, surface.metallic);
    lobes.roughness = saturate(surface.roughness);
  }
  if (IRIDESCENCE) {
    let thickness = mix(surface.filmThickness.x, surface.filmThickness.y, surface.filmThickness.z);
    // A film of no thickness is no film.
    lobes.film = vec4f(filmReflectance(surface.filmIor, thickness, lobes.f0, nDotV), surface.iridescence * saturate(thickness));
  }
  return lobes;
}

fn underFilm(reflectance: vec3f, lobes: Lobes) -> vec3f {
  if (!IRIDESCENCE) {
    return reflectance;
  }
  return mix(reflectance, lobes.film.rgb, lobes.film.a);
}

fn specularLobe(surface: Surface, lobes: Lobes, halfway: vec3f, toLight: vec3f, nDotH: f32, nDotL: f32) -> f32 {
  if (!ANISOTROPY) {
    return specularGgx(lobes.roughness, nDotH, nDotL, lobes.nDotV);
  }
  let axes = mat3x3f(surface.stretch, cross(surface.normal, surface.stretch), surface.normal);
  return specularStretched(lobes.roughness, surface.anisotropy, halfway * axes, toLight * axes, lobes.toEye * axes);
}

// A brushed surface mirrors its surroundings as if it were made of fibres that lie across the stretch (McAuley,
// "Rendering the World of Far Cry 4", 2015, with the weight that KHR_materials_anisotropy suggests).
fn mirrorNormal(surface: Surface, lobes: Lobes) -> vec3f {
  if (!ANISOTROPY) {
    return surface.normal;
  }
  let fibre = cross(surface.normal, surface.stretch);
  let facing = lobes.toEye - fibre * dot(fibre, lobes.toEye);
  return normalize(mix(facing, surface.normal, pow(max(1.0 - surface.anisotropy * (1.0 - lobes.roughness), 1e-3), 4.0)));
}

fn greatest(color: vec3f) -> f32 {
  return max(color.r, max(color.g, color.b));
}

// The share of light that a clear coat reflects before it reaches the layers below.
fn coatShare(surface: Surface, toEye: vec3f) -> f32 {
  return surface.clearcoat * fresnelSchlick(vec3f(0.04), 1.0, saturate(dot(surface.clearcoatNormal, toEye))).x;
}

// A rough fit to the albedo of the sheen lobe, which grows towards the rim.
fn sheenAlbedo(roughness: f32, nDotV: f32) -> f32 {
  return mix(0.02 + 0.14 * roughness, 0.75, pow(1.0 - nDotV, 3.5 - 2.0 * roughness));
}

fn reflectPhysically(surface: Surface, lobes: Lobes, toLight: vec3f, nDotL: f32) -> vec3f {
  let halfway = normalize(toLight + lobes.toEye);
  let nDotH = saturate(dot(surface.normal, halfway));
  let fresnel = underFilm(fresnelSchlick(lobes.f0, lobes.f90, saturate(dot(lobes.toEye, halfway))), lobes);
  var color = lobes.diffuse * (1.0 - greatest(fresnel)) + fresnel * specularLobe(surface, lobes, halfway, toLight, nDotH, nDotL);
  if (SHEEN) {
    color *= 1.0 - greatest(surface.sheen.rgb) * sheenAlbedo(surface.sheen.a, lobes.nDotV);
    color += surface.sheen.rgb * sheenCharlie(surface.sheen.a, nDotH, nDotL, lobes.nDotV);
  }
  if (CLEARCOAT) {
    let n = surface.clearcoatNormal;
    let cosines = clamp(vec3f(dot(n, halfway), dot(n, toLight), dot(n, lobes.toEye)), vec3f(1e-3), vec3f(1.0));
    let coat = specularGgx(surface.clearcoatRoughness, cosines.x, cosines.y, cosines.z);
    color = mix(color, vec3f(coat), coatShare(surface, lobes.toEye));
  }
  return color * nDotL;
}

fn reflectBeam(surface: Surface, lobes: Lobes, index: u32, beam: Beam, isShadowed: bool) -> vec3f {
  let nDotL = saturate(dot(surface.normal, beam.toLight));
  var color = lobes.diffuse * nDotL;
  if (SHADING == SHADING_PHONG) {
    let alignment = max(dot(reflect(-beam.toLight, surface.normal), lobes.toEye), 1e-6);
    // The highlight fades out where the light grazes, so that it does not show on the dark side.
    color += surface.specular * pow(alignment, surface.roughness) * saturate(nDotL * 16.0);
  }
  if (isPhysical()) {
    color = reflectPhysically(surface, lobes, beam.toLight, nDotL);
  }
  if (SHADOWED_LIGHTS != 0u && ((SHADOWED_LIGHTS >> index) & 1u) != 0u) {
    if (isShadowed && nDotL > 0.0) {
      color *= unshadowed(index, surface.position, surface.smoothNormal, beam.toLight);
    }
  }
  return color * beam.color;
}

fn reflectSurroundings(surface: Surface, lobes: Lobes) -> vec3f {
  let irradiance = irradianceAt(surface.normal);
  if (!isPhysical()) {
    var color = surface.ambient * lighting.ambient + lobes.diffuse * irradiance;
    if (SHADING == SHADING_PHONG && REFLECTION_MAP) {
      let roughness = pow(2.0 / (surface.roughness + 2.0), 0.25);
      let share = mix(specularAlbedo(vec3f(0.04), 1.0, roughness, lobes.nDotV), vec3f(1.0), lighting.mirror);
      color += reflectionAt(surface.normal, lobes.toEye, roughness) * share * surface.specular * surface.reflectivity;
    }
    return color;
  }
  let albedo = underFilm(specularAlbedo(lobes.f0, lobes.f90, lobes.roughness, lobes.nDotV), lobes);
  var color = (irradiance + lighting.ambient) * lobes.diffuse * (1.0 - greatest(albedo));
  color += (reflectionAt(mirrorNormal(surface, lobes), lobes.toEye, lobes.roughness) + lighting.ambient) * albedo;
  if (SHEEN) {
    let sheen = surface.sheen.rgb * sheenAlbedo(surface.sheen.a, lobes.nDotV);
    color = color * (1.0 - greatest(sheen)) + sheen * (irradiance + lighting.ambient);
  }
  if (CLEARCOAT) {
    let coat = reflectionAt(surface.clearcoatNormal, lobes.toEye, surface.clearcoatRoughness) + lighting.ambient;
    color = mix(color, coat, coatShare(surface, lobes.toEye));
  }
  return color;
}

// The share of the light from behind that no layer reflects or scatters.
fn transmittedShare(surface: Surface, lobes: Lobes) -> f32 {
  let reflected = underFilm(specularAlbedo(lobes.f0, lobes.f90, lobes.roughness, lobes.nDotV), lobes);
  var share = surface.transmission * (1.0 - surface.metallic) * saturate(1.0 - greatest(reflected));
  if (SHEEN) {
    share *= 1.0 - greatest(surface.sheen.rgb) * sheenAlbedo(surface.sheen.a, lobes.nDotV);
  }
  if (CLEARCOAT) {
    share *= 1.0 - coatShare(surface, lobes.toEye);
  }
  return share;
}

// What a lit surface reflects and emits towards the eye.
fn radianceOf(surface: Surface, lobes: Lobes, isShadowed: bool) -> vec3f {
  var color = vec3f(0.0);
  // The usual few lights are spelt out, and a loop that has nothing to do is not entered: not every compiler sees to that.
  if (DIRECTIONAL_LIGHTS > 0u) { color += reflectBeam(surface, lobes, 0u, directionalBeam(0u), isShadowed); }
  if (DIRECTIONAL_LIGHTS > 1u) { color += reflectBeam(surface, lobes, 1u, directionalBeam(1u), isShadowed); }
  if (DIRECTIONAL_LIGHTS > 2u) { color += reflectBeam(surface, lobes, 2u, directionalBeam(2u), isShadowed); }
  if (DIRECTIONAL_LIGHTS > 3u || LOCAL_LIGHTS > 0u) {
    for (var i = min(DIRECTIONAL_LIGHTS, 3u); i < DIRECTIONAL_LIGHTS + LOCAL_LIGHTS; i++) {
      var beam = directionalBeam(i);
      if (i >= DIRECTIONAL_LIGHTS) {
        beam = localBeam(i, surface.position);
      }
      color += reflectBeam(surface, lobes, i, beam, isShadowed);
    }
  }
  if (AMBIENT_LIGHT || LIGHT_MAP || REFLECTION_MAP) {
    color += reflectSurroundings(surface, lobes);
  }
  return color * surface.occlusion + surface.emissive;
}

// The light that leaves a surface for the eye, and how much of what lies behind it hides.
fn illuminate(surface: Surface, isShadowed: bool) -> vec4f {
  if (SHADING == SHADING_UNLIT) {
    return vec4f(surface.color + surface.emissive, surface.alpha);
  }
  let lobes = lobesOf(surface);
  let color = radianceOf(surface, lobes, isShadowed);
  if (!TRANSMISSION) {
    return vec4f(color, surface.alpha);
  }
  // A custom shader has no backdrop to refract: what its glass lets through shows unbent, under a veil of its colour.
  let clear = transmittedShare(surface, lobes);
  let passed = min(surface.color.r, min(surface.color.g, surface.color.b)) * (1.0 - 0.5 * lobes.roughness);
  let cover = clamp(max(1.0 - clear * passed, greatest(color)), 0.02, 1.0);
  return vec4f((color + (surface.color - passed) * clear * 0.5) / cover, surface.alpha * cover);
}
