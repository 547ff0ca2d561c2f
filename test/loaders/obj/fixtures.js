export const TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";

/** A bit of everything that the format has. */
export const SHED_OBJ = `# A shed
mtllib shed parts.mtl
o Shed
v 0.0 0.0 0.0
v 2.5 0.0 0.0
v 2.5 1.25 0.0
v 1.25 0.5 0.0
v 0.0 1.25 0.0
v 0.0 0.0 -1.5 1.0 0.5 0.0
vt 0.0 0.0
vt 1.0 0.25
vn 0.0 0.0 1.0
g Große Tür
usemtl Öl paint
f 1/1/1 2/2/1 3/2/1 \\
  4/1/1 5/1/1
g roof
s 1
f -6 -1 -5
f 1 5 6
l 1 2 3
p 4
`;

export const SHED_MTL = `newmtl Öl paint
Kd 0.5 0.25 1.0
Ks 0.5
Ns 40.5
d 0.75
map_Kd -s 2.5 2 1 -clamp on wood.png
`;
