/** Adds fog that thins with height. `fog` has `color`, `density` and `height`. Returns a function that removes it. */
export function addHeightFog(scene, fog) {
  return scene.addPass({
    name: "height fog",
    before: "transparent",
    uniforms: fog,
    wgsl: `
      fn densityAt(y: f32) -> f32 {
        return uniforms.density * exp(-max(y, 0.0) / uniforms.height);
      }

      fn shade(pixel: Pixel) -> vec4f {
        if (pixel.part == 0u) {
          return pixel.color;
        }
        // The mean density along the line of sight, which for an exponential follows from its two ends.
        let near = densityAt(pixel.eye.y);
        let far = densityAt(pixel.position.y);
        let rise = (pixel.eye.y - pixel.position.y) / uniforms.height;
        let mean = select((far - near) / rise, far, abs(rise) < 0.01);
        let share = 1.0 - exp(-mean * distance(pixel.eye, pixel.position));
        return mix(pixel.color, vec4f(uniforms.color, 1.0), share);
      }`,
  });
}
