"use strict";

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

async function start() {
  const command = vscode.workspace.getConfiguration("relational").get("path");
  client = new LanguageClient(
    "relational",
    "Relational",
    { command, args: ["lsp"] },
    { documentSelector: [{ language: "relational" }] },
  );
  try {
    await client.start();
  } catch (error) {
    vscode.window.showErrorMessage(
      `Could not run "${command} lsp" (${error.message ?? error}). Install the tool, or set relational.path.`,
    );
  }
}

async function stop() {
  if (client?.isRunning()) {
    await client.stop();
  }
}

async function restart() {
  await stop();
  await start();
}

exports.activate = (context) => {
  context.subscriptions.push(
    vscode.commands.registerCommand("relational.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("relational.path") && restart()),
  );
  return start();
};

exports.deactivate = stop;
