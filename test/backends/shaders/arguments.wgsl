override INDEX_COUNT: u32 = 0u;

@group(0) @binding(0) var<storage, read_write> drawArguments: array<u32, 5>;

@compute @workgroup_size(1)
fn fill() {
  drawArguments = array(INDEX_COUNT, 1u, 0u, 0u, 0u);
}
