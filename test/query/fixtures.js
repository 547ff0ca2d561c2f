import { house } from "../loaders/ifc/fixtures.js";

/**
 * The cabin, with a long name for its room, a door, a classified south wall, and a type that the north
 * wall overrides.
 */
export function cabin(options = {}) {
  const more = ({ add, root, relate, element, shape, box, since4 }, { storey, north, south }) => {
    const set = (key, name, properties) => {
      const values = Object.entries(properties).map(([each, value]) =>
        add("IFCPROPERTYSINGLEVALUE", `'${each}'`, "$", value, "$"),
      );
      return root("IFCPROPERTYSET", key, name, `(${values})`);
    };
    const door = element(
      "IFCDOOR",
      "door",
      "=HYPERLINK(1)",
      [5, 0, 0],
      shape(box(1, 0.1, 2)),
      "2.,1.",
      ...since4("$,$,$"),
    );
    relate("IFCRELCONTAINEDINSPATIALSTRUCTURE", `(${door})`, storey);
    relate(
      "IFCRELDEFINESBYPROPERTIES",
      `(${door})`,
      set("doorset", "Pset_DoorCommon", { IsExternal: "IFCBOOLEAN(.T.)", Sill: "IFCREAL(-0.5)" }),
    );
    const typeSet = set("blockset", "Pset_WallCommon", {
      FireRating: "IFCLABEL('REI 30')",
      IsExternal: "IFCBOOLEAN(.T.)",
    });
    const type = root("IFCWALLTYPE", "block", "Block 250", "$", `(${typeSet})`, "$,$,$,.SHEAR.");
    relate("IFCRELDEFINESBYTYPE", `(${north})`, type);
    relate("IFCRELASSOCIATESMATERIAL", `(${type})`, add("IFCMATERIAL", "'Concrete'", ...since4("$,$")));
    relate(
      "IFCRELDEFINESBYPROPERTIES",
      `(${north})`,
      set("own", "Pset_WallCommon", { IsExternal: "IFCBOOLEAN(.F.)", Note: "IFCTEXT('By the door')" }),
    );
    relate("IFCRELDEFINESBYPROPERTIES", `(${north})`, set("empty", "Nothing", {}));
    const system = add("IFCCLASSIFICATION", "'NBS'", "'2015'", "$", "'Uniclass'", ...since4("$,$,$"));
    const code = add("IFCCLASSIFICATIONREFERENCE", "$", "'EF_25_10'", "'Walls'", system, ...since4("$,$"));
    relate("IFCRELASSOCIATESCLASSIFICATION", `(${south})`, code);
  };
  return house({ ...options, more }).replace("$,.ELEMENT.,.INTERNAL.", "'K\\X2\\00FC\\X0\\che',.ELEMENT.,.INTERNAL.");
}

export const namesOf = (objects) => Array.from(objects, ({ name }) => name);
