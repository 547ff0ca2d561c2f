import { zipSync } from "fflate";

const SCHEMAS = "http://schemas.microsoft.com/3dmanufacturing";

/** The XML of a .model part. */
export function modelPart(resources, build = '<item objectid="1"/>', attributes = "") {
  return `<?xml version="1.0" encoding="UTF-8"?>
<model xmlns="${SCHEMAS}/core/2015/02" xmlns:m="${SCHEMAS}/material/2015/02" xmlns:p="${SCHEMAS}/production/2015/06" xmlns:b="${SCHEMAS}/beamlattice/2017/02" ${attributes}>
<resources>${resources}</resources>
<build>${build}</build>
</model>`;
}

/** A rectangle of 10 by 20 that stands in the XZ plane. `first` and `second` are its triangles' further attributes. */
export function rectangle(attributes = 'id="1"', first = "", second = "") {
  return `<object ${attributes}><mesh><vertices>
<vertex x="0" y="0" z="0"/><vertex x="10" y="0" z="0"/><vertex x="10" y="0" z="20"/><vertex x="0" y="0" z="20"/>
</vertices><triangles>
<triangle v1="0" v2="1" v3="2" ${first}/><triangle v1="0" v2="2" v3="3" ${second}/>
</triangles></mesh></object>`;
}

export const group = (id, ...components) =>
  `<object id="${id}"><components>${components.map((attributes) => `<component ${attributes}/>`).join("")}</components></object>`;

export const moved = (x, y, z) => `transform="1 0 0 0 1 0 0 0 1 ${x} ${y} ${z}"`;

export function threeMf(model, others = {}, root = "3D/3dmodel.model") {
  const relationships = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="a" Type="${SCHEMAS}/2013/01/3dmodel" Target="/${root}"/></Relationships>`;
  const parts = Object.entries({ "_rels/.rels": relationships, [root]: model, ...others });
  return zipSync(Object.fromEntries(parts.map(([path, content]) => [path, Buffer.from(content)])), {
    mtime: "2020-01-01",
  });
}

export const COLORS = `<basematerials id="5"><base name="a" displaycolor="#FF0000"/><base name="b" displaycolor="#0000FF80"/></basematerials>
<m:colorgroup id="6"><m:color color="#00FF00FF"/><m:color color="#FFFFFF80"/></m:colorgroup>`;

export const TEXTURE = `<m:texture2d id="7" path="/3D/tiles.png" contenttype="image/png" filter="nearest"/>
<m:texture2dgroup id="8" texid="7"><m:tex2coord u="0" v="0"/><m:tex2coord u="1" v="0"/><m:tex2coord u="1" v="1"/><m:tex2coord u="0" v="1"/></m:texture2dgroup>`;

export const lattice = (attributes, beams) => `<object id="1"><mesh>
<vertices><vertex x="0" y="0" z="0"/><vertex x="10" y="0" z="0"/></vertices>
<b:beamlattice radius="1" minlength="0.1" ${attributes}><b:beams>${beams}</b:beams></b:beamlattice></mesh></object>`;

/** One of everything. */
export const SAMPLER = modelPart(
  `${COLORS}${TEXTURE}${lattice('ballmode="all" ballradius="2"', '<b:beam v1="0" v2="1" r2="2"/>')}
<m:compositematerials id="9" matid="5" matindices="0 1"><m:composite values="0.5 0.5"/></m:compositematerials>
<m:multiproperties id="10" pids="9 8 6"><m:multi pindices="0 1 1"/></m:multiproperties>
${rectangle('id="2" pid="5" pindex="1"', 'pid="6" p1="0" p2="1" p3="0"', 'pid="10" p1="0"')}
${group(3, 'objectid="1"', `objectid="2" ${moved(1, 2, 3)}`)}`,
  `<item objectid="3" ${moved(4, 5, 6)}/><item objectid="2"/>`,
  'unit="inch"',
);
