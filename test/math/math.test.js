import { math } from "cutaway";
import { describe, expect, test } from "vitest";
import { math as xeogl } from "xeogl/src/math/math.js";
import { expectNear, seeded } from "./numbers.js";

const random = seeded(20240607);
const ORDERS = ["XYZ", "XZY", "YXZ", "YZX", "ZXY", "ZYX"];
const CUBE_INDICES = [0, 1, 2, 0, 2, 3, 4, 6, 5, 4, 7, 6, 0, 4, 5, 0, 5, 1];

/** Makes an argument for each letter of a signature. */
const MAKE = {
  s: () => random(0.5, 3),
  t: () => random(0, 1),
  2: () => random.list(2, 0.5, 3),
  3: () => random.list(3, -3, 3),
  4: () => random.list(4, 0.5, 3),
  9: () => random.list(9),
  m: () => random.list(16).map((value, i) => value + (i % 5 ? 0 : 4)),
  q: () => xeogl.normalizeVec4(random.list(4)),
  r: () => xeogl.quaternionToMat4(MAKE.q(), []),
  e: () => random.list(3, -180, 180),
  o: () => ORDERS[Math.floor(random(0, 6))],
  b: () => [...random.list(3, -3, 0), ...random.list(3, 0, 3)],
  c: () => [...random.list(2, -1, 0), ...random.list(2, 0, 1)],
  O: () => random.list(32, 0.5, 3),
  L: () => [MAKE[3](), MAKE[3](), MAKE[3]()],
  P: () => Float32Array.from(random.list(24)),
  U: () => Float32Array.from(random.list(16)),
  I: () => CUBE_INDICES,
  _: () => [],
};

const SIGNATURES = {
  "": "vec2 vec3 vec4 mat3 mat4 AABB2 AABB3 OBB2 OBB3 setMat4ToZeroes setMat4ToOnes identityMat4 identityMat3 identityQuaternion",
  _: "collapseAABB3 collapseAABB2",
  s: "m4s diagonalMat4s translationMat4s scalingMat4s tangentSpline",
  ss: "b2p0 b2p1 b2p2 b3p0 b3p1 b3p2 b3p3",
  sss: "clamp translationMat4c scalingMat4c",
  ssss: "diagonalMat4c rotationMat4c b2 tangentQuadraticBezier perspectiveMat4",
  sssss: "b3 tangentQuadraticBezier3 catmullRomInterpolate",
  ssssss: "orthoMat4c frustumMat4",
  sssssssss: "lookAtMat4c",
  sssm: "translateMat4c OLDtranslateMat4c scaleMat4c",
  2: "lenVec2 sqLenVec2 normalizeVec2 translationMat3v scalingMat3v",
  22: "subVec2 dotVec2 distVec2",
  "2s": "mulVec2Scalar",
  3: "lenVec3 sqLenVec3 rcpVec3 normalizeVec3 vecToArray translationMat4v scalingMat4v barycentricInsideTriangle",
  33: "addVec3 subVec3 divVec3 cross3Vec3 dotVec3 distVec3 angleVec3 frustumMat4v vec3PairToQuaternion",
  333: "lookAtMat4v triangleNormal",
  3333: "barycentricToCartesian",
  "3333_": "cartesianToBarycentric",
  33333: "rayPlaneIntersect rayTriangleIntersect",
  "33s_": "rotateVec3X rotateVec3Y rotateVec3Z",
  "3s": "addVec3Scalar mulVec3Scalar divVec3Scalar",
  s3: "divScalarVec3 rotationMat4v",
  "3m": "translateMat4v scaleMat4v",
  "3q3": "composeMat4",
  sss33: "lerpVec3",
  4: "negateVec4 lenVec4 sqLenVec4 normalizeVec4 diagonalMat4v angleAxisToQuaternion normalizeQuaternion conjugateQuaternion inverseQuaternion getSphere3Center",
  44: "addVec4 subVec4 mulVec4 divVec4 dotVec4 cross3Vec4 mulQuaternions",
  "4s": "addVec4Scalar subVec4Scalar subScalarVec4 mulVec4Scalar divVec4Scalar",
  s4: "divScalarVec4",
  9: "mat3ToMat4",
  "9_": "transposeMat3",
  99: "mulMat3",
  m: "dupMat4 mat4To3 isIdentityMat4 negateMat4 transposeMat4 determinantMat4 inverseMat4 traceMat4",
  m_: "vec3FromMat4Scale",
  mm: "addMat4 subMat4 mulMat4",
  ms: "addMat4Scalar subMat4Scalar mulMat4Scalar",
  sm: "addScalarMat4 subScalarMat4",
  m3: "transformPoint3 transformVec3",
  m4: "mulMat4v4 transformPoint4 transformVec4",
  mL: "transformPoints3",
  mO: "transformPositions4 transformOBB3",
  q: "quaternionToAngleAxis",
  q_: "quaternionToMat4 quaternionToRotationMat4",
  q3: "rotationTranslationMat4 vec3ApplyQuaternion",
  qo: "quaternionToEuler",
  r: "mat4ToQuaternion",
  ro_: "mat4ToEuler",
  eo: "eulerToQuaternion",
  b: "getAABB3Diag getAABB3Center AABB3ToOBB3",
  b3: "getAABB3DiagPoint",
  bb: "expandAABB3",
  c: "getAABB2Center",
  cc: "expandAABB2",
  c2: "expandAABB2Point2",
  css: "AABB2ToCanvas",
  O: "OBB3ToAABB3 OBB3ToAABB2 OBB3ToSphere3",
  L: "flatten points3ToAABB3 points3ToSphere3",
  P: "positions3ToAABB3",
  PPUI: "mergeVertices",
  PIU: "buildTangents",
};

describe("agrees with xeogl, in its result and in what it does to its arguments", () => {
  const cases = Object.entries(SIGNATURES).flatMap(([letters, names]) =>
    names.split(" ").map((name) => [name, letters]),
  );
  test.each(cases)("%s", (name, letters) => {
    for (let round = 0; round < 40; round++) {
      const ours = [...letters].map((letter) => MAKE[letter]());
      const theirs = structuredClone(ours);
      expectNear([math[name](...ours), ours], [xeogl[name](...theirs), theirs], 5e-4);
    }
  });
});

test("has all of xeogl's functions but the cache, compression and kd-tree internals", () => {
  const missing = Object.keys(xeogl).filter((name) => !(name in math) && !/cache|decompress|oct|KDTree/i.test(name));
  expect(missing).toEqual([]);
});

test("keeps millimetres at site coordinates", () => {
  const turn = math.eulerToQuaternion([10, 20, 30], "XYZ");
  const matrix = math.composeMat4([1842022.001, 10, -5173301.002], turn, [1, 2, 3]);
  const there = math.transformPoint3(matrix, [0.001, 0.002, 0.003]);
  expectNear(math.transformPoint3(math.inverseMat4(matrix), there), [0.001, 0.002, 0.003], 1e-8);
});

test("decomposes what it composes, mirrored and flattened matrices too", () => {
  for (const scale of [
    [1, 2, 3],
    [-1, 2, 3],
    [2, -1, 3],
    [2, 0, 3],
  ]) {
    const matrix = math.composeMat4(MAKE[3](), math.normalizeQuaternion(random.list(4)), scale);
    const parts = [math.vec3(), math.vec4(), math.vec3()];
    math.decomposeMat4(matrix, ...parts);
    expectNear(math.composeMat4(...parts), matrix);
  }
});

test.each(ORDERS)("finds angles in %s order at gimbal lock", (order) => {
  const euler = [20, 30, 40].with("XYZ".indexOf(order[1]), 90);
  const matrix = math.quaternionToMat4(math.eulerToQuaternion(euler, order));
  const found = math.mat4ToEuler(matrix, order).map((radians) => radians * math.RADTODEG);
  expectNear(math.quaternionToMat4(math.eulerToQuaternion(found, order)), matrix, 1e-7);
});

test("names a wrong Euler order", () => {
  expect(() => math.eulerToQuaternion([0, 0, 0], "XXY")).toThrow(/"XXY" is no Euler order/);
});

test("turns a direction to its opposite, and by a very small angle", () => {
  for (const to of [[-1, 0, 0], math.normalizeVec3([1, 1e-5, 0])]) {
    expectNear(math.vec3ApplyQuaternion(math.vec3PairToQuaternion([1, 0, 0], to), [1, 0, 0]), to);
  }
});

test("does what the names say where xeogl does not", () => {
  expect(math.expandAABB3Point3([0, 0, 0, 1, 1, 1], [2, -1, 0.5])).toEqual([0, -1, 0, 2, 1, 1]);
  expect(math.transformPositions3(math.translationMat4c(1, 0, 0), [0, 0, 0, 1, 2, 3])).toEqual([1, 0, 0, 2, 2, 3]);
  expectNear(math.projectVec4([2, 4, 0, 2]), [1, 2]);
  expectNear(math.mat4ToMat3(math.scalingMat4c(1, 2, 3)), [1, 0, 0, 0, 2, 0, 0, 0, 3]);
  const view = math.lookAtMat4v([0, 0, 5], [0, 0, 0], [0, 1, 0]);
  expectNear(math.unprojectVec3([1, 0, -1], view, math.perspectiveMat4(Math.PI / 2, 1, 1, 10)), [1, 0, 4]);
});

test("builds and smooths normals", () => {
  const roof = [0, 0, 0, 0, 0, 1, 1, -0.1, 0, -1, -0.1, 0];
  const normals = math.buildNormals(roof, [0, 1, 2, 1, 0, 3]);
  expectNear(normals.slice(0, 9), [0, 1, 0, 0, 1, 0, ...math.normalizeVec3([0.1, 1, 0])], 1e-6);

  const atOnePoint = [0.1, 1, 0, -0.1, 1, 0, 0, 0, 1];
  math.faceToVertexNormals(Array(9).fill(0), atOnePoint);
  expectNear(atOnePoint, [0, 1, 0, 0, 1, 0, 0, 0, 1]);
});

test("numbers pick triangles by colour", () => {
  const { positions, colors } = math.buildPickTriangles([0, 0, 0, 1, 0, 0, 0, 1, 0], [0, 1, 2, 2, 1, 0]);
  expect([...positions.slice(9, 12), ...colors.slice(8, 16)]).toEqual([0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0]);
});

test("makes UUIDs and remainders", () => {
  expect(math.createUUID()).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
  expect(math.createUUID()).not.toBe(math.createUUID());
  expect([math.fmod(7, 3), math.fmod(2, 3)]).toEqual([1, 2]);
});
