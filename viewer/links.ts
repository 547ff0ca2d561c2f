/** Links that carry a saved view. It is in the fragment, which a browser sends to no server. */
import type { Opener } from "./opening";
import { restoreViewFrom } from "./saving";
import type { Command } from "./ui/commands";
import { choose } from "./ui/dialogs";
import { el } from "./ui/dom";
import { field } from "./ui/fields";
import { showMessage } from "./ui/notices";
import type { Workspace } from "./workspace";

const PREFIX = "#view=";

/** With a checksum, which "deflate-raw" lacks, so that a link that was cut short or mistyped is known for it. */
const PACKING = "deflate";

/** Far above any real view. */
const MOST_UNPACKED_BYTES = 1 << 25;

/** In letters. Mail and chat programs begin to cut links short at about this. */
const LONG_LINK = 4000;

async function pack(text: string): Promise<string> {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream(PACKING));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

async function unpack(packed: string): Promise<BlobPart[]> {
  const bytes = Uint8Array.from(atob(packed.replaceAll("-", "+").replaceAll("_", "/")), (letter) =>
    letter.charCodeAt(0),
  );
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream(PACKING)).getReader();
  const chunks: BlobPart[] = [];
  for (let size = 0; size <= MOST_UNPACKED_BYTES;) {
    const { done, value } = await reader.read();
    if (done) return chunks;
    chunks.push(value);
    size += value.length;
  }
  await reader.cancel();
  throw new RangeError("The view is too large");
}

async function linkTo({ scene, models }: Workspace, opener: Opener): Promise<string> {
  const link = new URL(location.pathname, location.href);
  for (const model of models) {
    const source = opener.requestOf(model)?.source;
    // The sample building is what a page with no `src` opens.
    if (source === undefined && models.length === 1) break;
    if (typeof source !== "string" || /^(blob|data):/i.test(source)) {
      throw new Error(
        `No link can be made: ${model.name} has no URL. Put it on a web server and open it by its URL, ` +
          `or send it along with a file from “Save this view”.`,
      );
    }
    link.searchParams.append("src", source);
  }
  link.hash = PREFIX + (await pack(JSON.stringify(scene.saveView())));
  return link.href;
}

export function copyLinkCommand(workspace: Workspace, opener: Opener): Command {
  const run = async (): Promise<void> => {
    const link = await linkTo(workspace, opener);
    try {
      await navigator.clipboard.writeText(link);
    } catch {
      // A page without TLS has no clipboard, and a browser may refuse it.
      const text = el("input", { value: link, readOnly: true, onfocus: () => text.select() });
      return void (await choose({ title: "Copy this link", fields: [field("Link", text)] }, "Done"));
    }
    const caution = ` It has ${link.length.toLocaleString("en")} characters, and some programs cut such links short.`;
    showMessage(`Link copied.${link.length > LONG_LINK ? caution : ""}`, "status");
  };
  return { label: "Copy a link to this view", icon: "link", run, isEnabled: () => workspace.models.length > 0 };
}

/** Shows the view in the page's address, now and whenever another link is pasted over it. */
export function followLinks(workspace: Workspace): void {
  const follow = async (): Promise<void> => {
    if (!location.hash.startsWith(PREFIX) || workspace.models.length === 0) return;
    const view = await unpack(location.hash.slice(PREFIX.length)).catch(() => null);
    if (view) await restoreViewFrom(workspace, new File(view, "The link"));
    else showMessage("The view in this link is damaged or has been cut short. Ask for the link again.");
  };
  addEventListener("hashchange", follow);
  void follow();
}
