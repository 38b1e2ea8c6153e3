// Loads the built extension, with the real language client, against a mock of `vscode`.

const Module = require("node:module");
const path = require("node:path");
const manifest = require("../package.json");

/**
 * The language client touches much of the API, so whatever `known` lacks is there and does nothing.
 * @param {object} known
 * @returns {object}
 */
function lenient(known = {}) {
  function Nothing() {
    return lenient();
  }
  return new Proxy(Nothing, {
    get(target, key) {
      if (key in known) return known[key];
      if (key === "then" || typeof key === "symbol") return undefined;
      return key === "prototype" ? target.prototype : lenient();
    },
  });
}

/**
 * @param {object} vscode
 * @returns {{ activate: Function, deactivate: Function }}
 */
function loadExtension(vscode) {
  const main = path.join(__dirname, "..", manifest.main);
  const load = Module._load;
  Module._load = (name, ...rest) => (name === "vscode" ? vscode : load(name, ...rest));
  try {
    delete require.cache[main];
    return require(main);
  } finally {
    Module._load = load;
  }
}

/**
 * Unlike VS Code, it does not hide restricted settings, so the extension's own check is tested.
 * @param {{ isTrusted: boolean, folder: string, user?: object, workspace?: object }} state
 * @returns {object}
 */
function openEditor({ isTrusted, folder, user = {}, workspace = {} }) {
  const [errors, log, onChange, onTrust] = [[], [], [], []];
  const { properties } = manifest.contributes.configuration;
  const settings = {
    get: (key, fallback) =>
      workspace[key] ?? user[key] ?? properties[`lrgen.${key}`]?.default ?? fallback,
    inspect: (key) => ({ globalValue: user[key], workspaceValue: workspace[key] }),
  };
  const subscribe = (listeners) => (listener) => lenient({ count: listeners.push(listener) });
  const uri = { scheme: "file", fsPath: folder, path: folder, toString: () => `file://${folder}` };
  const workspaceApi = {
    isTrusted,
    workspaceFolders: [{ name: "folder", uri }],
    textDocuments: [],
    getConfiguration: () => settings,
    onDidChangeConfiguration: subscribe(onChange),
    onDidGrantWorkspaceTrust: subscribe(onTrust),
  };
  const extension = loadExtension(
    lenient({
      version: "1.82.0",
      env: { appName: "mock", language: "en" },
      workspace: lenient(workspaceApi),
      window: lenient({
        tabGroups: lenient({ all: [] }),
        createOutputChannel: () => lenient({ appendLine: (line) => log.push(line) }),
        showErrorMessage: async (message) => void errors.push(message),
      }),
    }),
  );
  const fire = (listeners, event) => Promise.all(listeners.map((listener) => listener(event)));
  return {
    errors,
    activate: () => extension.activate({ subscriptions: [] }),
    deactivate: extension.deactivate,
    serverEvents: () => log.filter((line) => line.startsWith("{")).map((line) => JSON.parse(line)),
    changeWorkspaceSettings(changes) {
      Object.assign(workspace, changes);
      return fire(onChange, { affectsConfiguration: (section) => section === "lrgen" });
    },
    grantTrust() {
      workspaceApi.isTrusted = true;
      return fire(onTrust);
    },
  };
}

module.exports = { openEditor };
