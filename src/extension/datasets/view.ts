import * as vscode from "vscode";
import type { Catalogue } from "./catalogue";
import { DataNode, SetNode } from "./nodes";

async function setNodes(catalogue: Catalogue): Promise<SetNode[]> {
  const all = await catalogue.dataSets();
  // Until this is set the view has no welcome text, which would flash up before the first search ends.
  await vscode.commands.executeCommand("setContext", "edgewise.dataSets", all.length > 0 ? "some" : "none");
  return all.map((found) => new SetNode(found, all.length === 1));
}

export function createView(catalogue: Catalogue): vscode.TreeView<vscode.TreeItem> {
  return vscode.window.createTreeView<vscode.TreeItem>("edgewise.dataSets", {
    canSelectMany: true,
    showCollapseAll: true,
    treeDataProvider: {
      onDidChangeTreeData: catalogue.onDidChange,
      getTreeItem: (item) => item,
      getChildren: (item) => (item instanceof DataNode ? item.children() : item ? [] : setNodes(catalogue)),
    },
  });
}
