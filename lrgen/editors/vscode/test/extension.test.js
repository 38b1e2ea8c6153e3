const assert = require("node:assert/strict");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { test } = require("node:test");
const manifest = require("../package.json");
const { openEditor } = require("./editor");

const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "lrgen-vscode-")));
process.on("exit", () => fs.rmSync(folder, { recursive: true }));
process.env.PATH = `${folder}${path.delimiter}${process.env.PATH}`;

for (const name of ["lrgen", "users", "workspaces"]) {
  const script = `exec "${process.execPath}" "${path.join(__dirname, "server.js")}" ${name} "$@"`;
  fs.writeFileSync(path.join(folder, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
}
fs.writeFileSync(path.join(folder, "exits"), "#!/bin/sh\nexit 2\n", { mode: 0o755 });

const DEFAULTS = {
  cargoCheck: true,
  features: [],
  noDefaultFeatures: false,
  allFeatures: false,
  target: "",
  cfg: [],
};

/**
 * Activates the extension, calls `use`, and deactivates it.
 * @param {object} state
 * @param {(editor: object) => Promise<unknown>} [use]
 * @returns {Promise<{ events: object[], errors: string[] }>}
 */
async function run(state, use) {
  const editor = openEditor({ folder, ...state });
  try {
    await editor.activate();
    await use?.(editor);
  } finally {
    await editor.deactivate();
  }
  return { events: editor.serverEvents(), errors: editor.errors };
}

test("starts `lrgen lsp` with the default settings, and stops it", async () => {
  assert.deepEqual(await run({ isTrusted: true }), {
    events: [
      { command: "lrgen", args: ["lsp"], cwd: folder, initializationOptions: DEFAULTS },
      { shutdown: "lrgen" },
    ],
    errors: [],
  });
});

test("sends changed settings without a restart", async () => {
  const lrgen = {
    cargoCheck: false,
    features: ["jobs"],
    noDefaultFeatures: true,
    allFeatures: true,
    target: "wasm32-wasip1",
    cfg: ["target_os=linux"],
  };
  const { events } = await run({ isTrusted: true }, (e) => e.changeWorkspaceSettings(lrgen));
  assert.deepEqual(events.slice(1), [{ settings: { lrgen } }, { shutdown: "lrgen" }]);
});

test("keeps cargo off until the workspace is trusted", async () => {
  const state = { isTrusted: false, user: { cargoCheck: true }, workspace: { cargoCheck: true } };
  const { events } = await run(state, async (editor) => {
    await editor.changeWorkspaceSettings({ cfg: ["unix"] });
    await editor.grantTrust();
  });
  assert.equal(events[0].initializationOptions.cargoCheck, false);
  assert.deepEqual(events.slice(1, -1), [
    { settings: { lrgen: { ...DEFAULTS, cargoCheck: false, cfg: ["unix"] } } },
    { settings: { lrgen: { ...DEFAULTS, cfg: ["unix"] } } },
  ]);
});

test("uses the workspace's path only once it is trusted", async () => {
  for (const user of [{}, { path: "users" }]) {
    const state = { isTrusted: false, user, workspace: { path: "workspaces" } };
    const { events } = await run(state, (editor) => editor.grantTrust());
    const starts = events.flatMap((event) => event.command ?? []);
    assert.deepEqual(starts, [user.path ?? "lrgen", "workspaces"]);
  }
  const { supported, restrictedConfigurations } = manifest.capabilities.untrustedWorkspaces;
  assert.equal(supported, "limited");
  assert.ok(restrictedConfigurations.includes("lrgen.path"));
});

test("does not look for a relative path in a workspace that is not trusted", async () => {
  const user = { path: "./users" };
  assert.deepEqual((await run({ isTrusted: false, user })).events, []);
  assert.equal((await run({ isTrusted: true, user })).events[0].command, "users");
});

test("restarts once when the path changes twice in a row", async () => {
  const { events } = await run({ isTrusted: true }, (editor) =>
    Promise.all(["users", "workspaces"].map((path) => editor.changeWorkspaceSettings({ path }))),
  );
  const lives = events.flatMap((event) => event.command ?? event.shutdown ?? []);
  assert.deepEqual(lives, ["lrgen", "lrgen", "workspaces", "workspaces"]);
});

for (const command of ["missing", "exits"]) {
  test(`shows one message for the command \`${command}\`, and takes a better path`, async (t) => {
    // The library drops promises when a server dies as it starts. VS Code only logs those.
    const listeners = process.listeners("unhandledRejection");
    process.removeAllListeners("unhandledRejection").on("unhandledRejection", () => {});
    t.after(() => listeners.forEach((listener) => process.on("unhandledRejection", listener)));

    const state = { isTrusted: true, user: { path: path.join(folder, command) } };
    const { events, errors } = await run(state, async (editor) => {
      await editor.changeWorkspaceSettings({ cfg: ["unix"] });
      await editor.changeWorkspaceSettings({ path: "lrgen" });
    });
    assert.equal(errors.length, 1, errors.join("\n"));
    assert.match(errors[0], /cargo install --path lrgen --features cli.*lrgen\.path/);
    assert.equal(events[0].command, "lrgen");
  });
}
