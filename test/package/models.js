import { Document, NodeIO } from "@gltf-transform/core";
import { withDraco } from "../loaders/gltf/compressors.js";

async function triangle() {
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  const primitive = document
    .createPrimitive()
    .setAttribute("POSITION", accessor("VEC3", new Float32Array([-2, -2, 0, 2, -2, 0, 0, 2, 0])))
    .setIndices(accessor("SCALAR", new Uint16Array([0, 1, 2])))
    .setMaterial(document.createMaterial().setDoubleSided(true).setMetallicFactor(0));
  document.createScene().addChild(document.createNode().setMesh(document.createMesh().addPrimitive(primitive)));
  return new NodeIO().writeBinary(document);
}

const wall = `ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'2;1');
FILE_NAME('wall.ifc','',(''),(''),'','','');
FILE_SCHEMA(('IFC4'));
ENDSEC;
DATA;
#1=IFCPROJECT('0000000000000000000001',$,'Project',$,$,$,$,(#2),#5);
#2=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,#3,$);
#3=IFCAXIS2PLACEMENT3D(#4,$,$);
#4=IFCCARTESIANPOINT((0.,0.,-2.));
#5=IFCUNITASSIGNMENT((#6));
#6=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
#7=IFCWALL('0000000000000000000002',$,'Wall',$,$,$,#8,$,$);
#8=IFCPRODUCTDEFINITIONSHAPE($,$,(#9));
#9=IFCSHAPEREPRESENTATION(#2,'Body','SweptSolid',(#10));
#10=IFCEXTRUDEDAREASOLID(#11,#3,#12,4.);
#11=IFCRECTANGLEPROFILEDEF(.AREA.,$,#13,4.,0.2);
#12=IFCDIRECTION((0.,0.,1.));
#13=IFCAXIS2PLACEMENT2D(#14,$);
#14=IFCCARTESIANPOINT((0.,0.));
ENDSEC;
END-ISO-10303-21;
`;

/** Each is 4 wide, and covers the middle of the default camera's view. */
export const models = {
  "plain.glb": await triangle(),
  "draco.glb": await withDraco(await triangle()),
  "wall.ifc": wall,
};
