// The plainest pass that an application could add. The build checks the engine's half by it, and finds its uniforms.
#include "custom/pass.wgsl"

fn shade(pixel: Pixel) -> vec4f {
  return pixel.color;
}
