// Writes dist/, which has all that the extension needs at run time.

const fs = require("node:fs");
const path = require("node:path");
const esbuild = require("esbuild");
const grammar = require("./syntax/grammar");

/**
 * Minifying drops the notices that the bundled packages ask to be kept.
 * @param {string[]} bundledFiles
 * @returns {string}
 */
function licencesOf(bundledFiles) {
  const folders = bundledFiles.flatMap((file) => file.match(/.*node_modules\/[^/]+/) ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => {
    const licence = fs.readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `${path.basename(folder)}\n\n${fs.readFileSync(path.join(folder, licence), "utf8")}`;
  });
  return notices.join("\n\n");
}

process.chdir(__dirname);
fs.rmSync("dist", { recursive: true, force: true });
const { metafile } = esbuild.buildSync({
  absWorkingDir: __dirname,
  entryPoints: ["extension.js"],
  outdir: "dist",
  bundle: true,
  minify: true,
  metafile: true,
  platform: "node",
  target: "node18",
  external: ["vscode"],
});
// The language client runs this, from its own folder, to end a server that hangs.
const terminator = "node_modules/vscode-languageclient/lib/node/terminateProcess.sh";
fs.writeFileSync("dist/terminateProcess.sh", fs.readFileSync(terminator), { mode: 0o755 });
fs.writeFileSync("dist/lrgen.tmLanguage.json", JSON.stringify(grammar));
fs.writeFileSync("dist/LICENSE-THIRD-PARTY", licencesOf(Object.keys(metafile.inputs)));
for (const licence of ["LICENSE-APACHE", "LICENSE-MIT"]) {
  fs.copyFileSync(path.join("../../..", licence), path.join("dist", licence));
}
