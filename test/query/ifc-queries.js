import { toCSV } from "cutaway";
import { expect, test } from "vitest";
import { guidOf } from "../loaders/ifc/fixtures.js";
import { namesOf } from "./fixtures.js";

const [SOUTH, NORTH, DOOR] = ["South wall", "North wall", "=HYPERLINK(1)"];

/** What must hold of the cabin, whether it is read from IFC or has been converted. */
export function testCabin(modelOf) {
  test.each([
    [{ type: "IfcWall" }, [SOUTH, NORTH]],
    [{ type: "ifcwallstandardcase" }, [SOUTH]],
    [{ type: ["IfcSlab", "IfcDoor"] }, ["Floor", DOOR]],
    [{ type: "IfcBuildingElement" }, [SOUTH, NORTH, "Floor", DOOR]],
    [{ type: "IfcBuiltElement" }, [SOUTH, NORTH, "Floor", DOOR]],
    [{ type: "IfcFurnishingElement" }, ["Stool", "Stool"]],
    [{ type: "IfcPump" }, []],
    [{ where: { "Pset_WallCommon.IsExternal": true } }, [SOUTH]],
    [{ where: { "Pset_WallCommon.IsExternal": false } }, [NORTH]],
    [{ where: { "Pset_WallCommon.FireRating": "REI 30" } }, [NORTH]],
    [{ where: { "Pset_WallCommon.FireRating": /^rei/gi } }, [SOUTH, NORTH]],
    [{ where: { "Pset_WallCommon.FireRating": ["REI 60", "REI 90"] } }, [SOUTH]],
    [{ where: { "Pset_WallCommon.FireRating": (text) => text.endsWith("30") } }, [NORTH]],
    [{ where: { "Pset_WallCommon.Status": "NEW" } }, [SOUTH]],
    [{ where: { "Pset_WallCommon.Finish.Paint": "Ochre" } }, [SOUTH]],
    [{ where: { "Pset_WallCommon.__proto__": "just a name" } }, [SOUTH]],
    [{ where: { "BaseQuantities.Height": (height) => height > 2 } }, [SOUTH]],
    [{ type: "IfcWall", where: { "BaseQuantities.Height": null } }, [NORTH]],
    [{ where: { IsExternal: true } }, [SOUTH, DOOR]],
    [{ where: { IsExternal: true, OverallHeight: 2 } }, [DOOR]],
    [{ where: { PredefinedType: "SHEAR" } }, [NORTH]],
    [{ where: { "Type.Name": "Brick 250" } }, [SOUTH]],
    [{ where: { Name: "Stool" } }, ["Stool", "Stool"]],
    [{ where: { GlobalId: guidOf("slab") } }, ["Floor"]],
    [{ where: { Material: "Plaster" } }, [SOUTH]],
    [{ where: { Material: "Concrete" } }, [NORTH]],
    [{ where: { Classification: "EF_25_10" } }, [SOUTH]],
    [{ where: { "Classification.Uniclass": /^EF_25/ } }, [SOUTH]],
    [{ type: "IfcSlab", where: { Storey: "First floor" } }, ["Floor"]],
    [{ text: "doors" }, [DOOR]],
    [{ text: "external" }, [SOUTH, DOOR]],
    [{ text: "External walls" }, [SOUTH]],
    [{ text: "kuche" }, ["Room"]],
    [{ text: "furniture" }, ["Stool", "Stool"]],
    [{ text: "concrete" }, [NORTH]],
    [{ text: guidOf("north") }, [NORTH]],
  ])("%o finds %j", async (query, names) => expect(namesOf(await modelOf().query(query))).toEqual(names));

  test("objects are grouped by a property, with those that lack it last", async () => {
    const groups = await modelOf().groupBy("FireRating", { type: "IfcBuildingElement" });
    expect(groups.map(({ value, objects }) => [value, namesOf(objects)])).toEqual([
      ["REI 30", [NORTH]],
      ["REI 60", [SOUTH]],
      [null, ["Floor", DOOR]],
    ]);
    const { objects } = groups[2];
    expect([objects.length, objects.indexOf(objects.at(1)), objects.indexOf(groups[0].objects.at(0))]).toEqual([
      2, 1, -1,
    ]);
  });

  test("a list can be of one object's children", async () => {
    const [building] = await modelOf().query({ type: "IfcBuilding" });
    expect(namesOf(await modelOf().list({ parent: building }))).toEqual(["First floor"]);
  });

  test("the names of its properties are those that queries take", async () => {
    const names = await modelOf().getPropertyNames();
    expect(names.slice(0, 4)).toEqual(["Name", "Class", "GlobalId", "Storey"]);
    const some = [
      "LongName",
      "Material",
      "Classification.Uniclass",
      "Maker.Code",
      "BaseQuantities.Height",
      "Type.Name",
    ];
    expect(names).toEqual(expect.arrayContaining(some));
    for (const name of names.filter((each) => !each.endsWith(".Unset"))) {
      expect(await modelOf().query({ where: { [name]: () => true } }), name).not.toEqual([]);
    }
  });

  test("a table has the quantities, and no cell of it is a formula", async () => {
    const objects = await modelOf().query({ type: ["IfcWall", "IfcDoor"] });
    expect((await toCSV(objects)).split("\r\n")).toEqual([
      "\ufeffGlobalId,Name,Class,Storey,Type.Name,Material,BaseQuantities.Height,BaseQuantities.SideArea",
      `${guidOf("south")},South wall,IfcWall,First floor,Brick 250,"Brick, Plaster",2.5,9`,
      `${guidOf("north")},North wall,IfcWall,First floor,Block 250,Concrete,,`,
      `${guidOf("door")},'=HYPERLINK(1),IfcDoor,First floor,,,,`,
      "",
    ]);
    expect(await toCSV(objects.slice(1), { columns: ["Sill", "FireRating"] })).toBe(
      "\ufeffSill,FireRating\r\n,REI 30\r\n-0.5,\r\n",
    );
    expect(await toCSV(objects, { columns: "all" })).toMatch(/,Pset_WallCommon\.FireRating,[^]*,REI 60,[^]*,REI 30,/);
  });
}
