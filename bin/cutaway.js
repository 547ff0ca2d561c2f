#!/usr/bin/env node
import { spawn } from "node:child_process";
import { accessSync, constants, readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { convertCommand } from "./convert.js";
import { serveDoctor, serveViewer } from "./viewer-server.js";

const help = `Usage: cutaway [file...] [--port N] [--no-open]
       cutaway convert <file...> --out <folder or name.3tz>
       cutaway doctor [--port N] [--no-open]

Shows models in the browser; with no file, a built-in one. It opens glTF, IFC, STEP, IGES,
3MF, PLY, STL and OBJ, each also inside a .zip or .gz, and 3D Tiles as a folder or a .3tz.
The server listens on 127.0.0.1 alone. It serves the viewer, the named files, and the
files that those refer to beneath their own folders.

"convert" writes a large model in a form that opens at once; see cutaway convert --help.
"doctor" opens a page that checks each feature on this device, and gives a report for a bug.

  -p, --port N   Listen on this port, rather than on any free one
      --no-open  Print the URL without opening a browser
  -h, --help     Show this text
  -v, --version  Show the version`;

const options = {
  port: { type: "string", short: "p", default: "0" },
  "no-open": { type: "boolean" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
};

try {
  if (process.argv[2] === "convert") await convertCommand(process.argv.slice(3));
  else await main(parseArgs({ options, allowPositionals: true }));
} catch (error) {
  console.error(`cutaway: ${explain(error)}`);
  process.exitCode = 1;
}

async function main({ values, positionals }) {
  if (values.help) return console.log(help);
  if (values.version) return console.log(JSON.parse(readFileSync(new URL("../package.json", import.meta.url))).version);
  if (!/^\d+$/.test(values.port) || Number(values.port) > 65535) {
    throw new Error(`--port must be a whole number up to 65535, not "${values.port}"`);
  }
  const url = await serve(positionals, Number(values.port));
  console.log(`Cutaway is at ${url}\nPress Ctrl+C to stop.`);
  if (!values["no-open"]) openInBrowser(url);
}

function serve(positionals, port) {
  // A file called "doctor" is still opened as a model.
  if (positionals[0] === "doctor" && !statSync("doctor", { throwIfNoEntry: false })?.isFile()) {
    if (positionals.length > 1) throw new Error("doctor takes no files; see cutaway --help");
    return serveDoctor(port);
  }
  return serveViewer([...new Set(positionals.map(findModel))], port);
}

/** A tileset's folder stands for its tileset.json. */
function findModel(path) {
  accessSync(path, constants.R_OK);
  if (statSync(path).isFile()) return resolve(path);
  const tileset = resolve(path, "tileset.json");
  if (statSync(path).isDirectory() && statSync(tileset, { throwIfNoEntry: false })?.isFile()) return tileset;
  throw new Error(`${path} is not a file, nor a folder with a tileset.json; name the model files themselves`);
}

function explain({ code, syscall, path, port, message }) {
  if (code === "EADDRINUSE") return `port ${port} is in use; choose another with --port, or leave --port out`;
  if (code === "EACCES" && syscall === "listen") return `port ${port} is reserved; choose one above 1023`;
  if (code === "EACCES") return `${path}: you have no permission to read it`;
  if (code === "ENOENT" || code === "ENOTDIR") return `${path}: no such file (looked from ${process.cwd()})`;
  if (code?.startsWith("ERR_PARSE_ARGS")) return `${message.split(/\.\s/)[0]}; see cutaway --help`;
  return message;
}

function openInBrowser(url) {
  const openers = { darwin: ["open"], win32: ["rundll32", "url.dll,FileProtocolHandler"] };
  const opener = openers[process.platform];
  // With no desktop, xdg-open would start a text browser in this terminal.
  if (!opener && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) return;
  const [command, ...args] = opener ?? ["xdg-open"];
  spawn(command, [...args, url], { stdio: "ignore", detached: true })
    .on("error", () => console.error("cutaway: could not start a browser; open the URL yourself"))
    .unref();
}
