/*!
 * This file holds the loader of occt-import-js (https://github.com/kovacsv/occt-import-js), and runs its wasm, which
 * makes use of facilities provided by the Open CASCADE Technology software (https://dev.opencascade.org). Both are
 * under the GNU Lesser General Public License 2.1: see THIRD-PARTY-NOTICES.txt in the cutaway package.
 */
import { joinPage } from "../../../backends/thread";
import { messageOf } from "../transfer";
import { Damaged, type Jobs, type Reply, type Request } from "./types";
import { meshBrep } from "./worker/brep";
import { meshIges } from "./worker/iges";
import { readTessellated } from "./worker/tessellated";

async function work({ kind, input, fineness, wasmUrl }: Request): Promise<Jobs[keyof Jobs]["output"]> {
  if (kind === "tessellated") return readTessellated(input);
  return kind === "brep" ? meshBrep(input, fineness, wasmUrl) : meshIges(input, fineness, wasmUrl);
}

const post: (reply: Reply) => void = joinPage((request: Request) =>
  work(request).then(
    (output) => post({ output }),
    (error: unknown) => post({ error: messageOf(error), isDamage: error instanceof Damaged }),
  ),
);
