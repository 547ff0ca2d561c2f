/** The head-on reflectance that a `specularF0` stands for: 0.5 gives the usual 4%. (Lagarde and de Rousiers, 2014.) */
export function reflectanceOfLevel(specularF0: number): number {
  return 0.16 * specularF0 ** 2;
}

/** The head-on reflectance, in air, of a material with this index of refraction. */
export function reflectanceOfIor(ior: number): number {
  return ((ior - 1) / (ior + 1)) ** 2;
}
