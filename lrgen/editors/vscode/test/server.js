// Stands in for `lrgen lsp`. It tells the client's log how it was started, and what it is sent.

const rpc = require("vscode-jsonrpc/node");

const connection = rpc.createMessageConnection(process.stdin, process.stdout);

/**
 * @param {object} event
 * @returns {Promise<void>}
 */
function report(event) {
  return connection.sendNotification("window/logMessage", {
    type: 4,
    message: JSON.stringify(event),
  });
}

connection.onRequest("initialize", async ({ initializationOptions }) => {
  const [command, ...args] = process.argv.slice(2);
  await report({ command, args, cwd: process.cwd(), initializationOptions });
  return { capabilities: {} };
});
connection.onNotification("workspace/didChangeConfiguration", report);
connection.onRequest("shutdown", () => report({ shutdown: process.argv[2] }));
connection.onNotification("exit", () => process.exit(0));
connection.listen();
