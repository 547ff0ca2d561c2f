import { Geometry, Mesh } from "cutaway";
import { sectionOf } from "../../core/section/section";

/** The twelve triangles of a box, each as three points, two for each of -x, +x, -y, +y, -z, +z. */
export function boxTriangles(low = [-1, -1, -1], high = [1, 1, 1]) {
  return [0, 1, 2].flatMap((axis) =>
    [low, high].flatMap((side) => {
      const corner = (first, second) => {
        const point = [...side];
        point[(axis + 1) % 3] = first[(axis + 1) % 3];
        point[(axis + 2) % 3] = second[(axis + 2) % 3];
        return point;
      };
      const [a, b, c, d] = [corner(low, low), corner(high, low), corner(high, high), corner(low, high)];
      const face = [
        [a, b, c],
        [a, c, d],
      ];
      return side === high ? face : face.map(flipped);
    }),
  );
}

export const flipped = (triangle) => triangle.toReversed();

export function meshOf(scene, triangles, config) {
  const positions = triangles.flat(2);
  const indices = triangles.flat().map((_, i) => i);
  return new Mesh(scene, { geometry: new Geometry(scene, { positions, indices }), ...config });
}

export function regionsAt(scene, plane) {
  scene._flush();
  return sectionOf(scene.store, plane).regions;
}
