// Runs `lrgen lsp`, and keeps it in step with the settings and the workspace's trust.

const os = require("node:os");
const vscode = require("vscode");
const { CloseAction, LanguageClient } = require("vscode-languageclient/node");

/** Leaves a failed start to its caller, where the library would retry and show several errors. */
class Client extends LanguageClient {
  hasStarted = false;

  /** @type {LanguageClient["error"]} */
  error(message, data, showNotification = true) {
    super.error(message, data, this.hasStarted ? showNotification : false);
  }

  /** @type {LanguageClient["createDefaultErrorHandler"]} */
  createDefaultErrorHandler(maxRestartCount) {
    const usual = super.createDefaultErrorHandler(maxRestartCount);
    return {
      error: (...details) => usual.error(...details),
      closed: () => (this.hasStarted ? usual.closed() : { action: CloseAction.DoNotRestart }),
    };
  }
}

/** @type {{ command: string, client: Client } | undefined} */
let server;
/** Updates wait for one another, so that two servers never run at once. */
let lastUpdate = Promise.resolve();

/** @returns {string} */
function serverCommand() {
  const settings = vscode.workspace.getConfiguration("lrgen");
  const { isTrusted } = vscode.workspace;
  return (isTrusted ? settings.get("path") : settings.inspect("path")?.globalValue) || "lrgen";
}

/** @returns {Record<string, boolean | string | string[]>} */
function serverSettings() {
  const settings = vscode.workspace.getConfiguration("lrgen");
  return {
    cargoCheck: vscode.workspace.isTrusted && settings.get("cargoCheck") === true,
    features: settings.get("features"),
    noDefaultFeatures: settings.get("noDefaultFeatures"),
    allFeatures: settings.get("allFeatures"),
    target: settings.get("target"),
    cfg: settings.get("cfg"),
  };
}

/**
 * @param {string} command
 * @param {import("vscode-languageclient").LanguageClientOptions} clientOptions
 * @returns {Promise<void>}
 */
async function start(command, clientOptions) {
  // A relative path, and on Windows a bare name, would find a program in the workspace.
  const options = vscode.workspace.isTrusted ? {} : { cwd: os.homedir() };
  const client = new Client("lrgen", "lrgen", { command, args: ["lsp"], options }, clientOptions);
  server = { command, client };
  // The library logs the cause, and does not reject for every failure.
  await client.start().catch(() => {});
  client.hasStarted = client.isRunning();
  if (!client.hasStarted) {
    vscode.window.showErrorMessage(
      `Could not start \`${command} lsp\`. Install it with ` +
        "`cargo install --path lrgen --features cli` in a checkout of lrgen and reload the " +
        "window, or set `lrgen.path`.",
    );
  }
}

/** @returns {Promise<void>} */
async function stop() {
  // This rejects if the server is not running or does not answer. It is ended either way.
  await server?.client.dispose().catch(() => {});
  server = undefined;
}

/**
 * @param {import("vscode-languageclient").LanguageClientOptions} clientOptions
 * @returns {Promise<void>}
 */
async function update(clientOptions) {
  const command = serverCommand();
  if (command !== server?.command) {
    await stop();
    await start(command, clientOptions);
  } else if (server.client.isRunning()) {
    const settings = { lrgen: serverSettings() };
    await server.client.sendNotification("workspace/didChangeConfiguration", { settings });
  }
}

/**
 * @param {vscode.ExtensionContext} context
 * @returns {Promise<void>}
 */
function activate(context) {
  const outputChannel = vscode.window.createOutputChannel("lrgen");
  const clientOptions = {
    documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "lrgen" })),
    // A function, so that a server that restarts after a crash gets the present settings.
    initializationOptions: serverSettings,
    initializationFailedHandler: () => false,
    // No `synchronize`: the library would send `cargoCheck` without regard to trust.
    outputChannel,
  };
  const queueUpdate = () => {
    const log = (error) => outputChannel.appendLine(String(error));
    lastUpdate = lastUpdate.then(() => update(clientOptions)).catch(log);
    return lastUpdate;
  };
  context.subscriptions.push(
    outputChannel,
    vscode.workspace.onDidGrantWorkspaceTrust(queueUpdate),
    vscode.workspace.onDidChangeConfiguration(
      (change) => change.affectsConfiguration("lrgen") && queueUpdate(),
    ),
  );
  return queueUpdate();
}

/** @returns {Promise<void>} */
function deactivate() {
  return lastUpdate.then(stop);
}

module.exports = { activate, deactivate };
