import { afterEach, beforeAll, describe, expect } from "vitest";
import { useEditor } from "../harness/use-editor";
import { accessTests } from "./access";
import { cameraTests } from "./cameras";
import { cloudTests } from "./cloud";
import { compareTests } from "./compare";
import { fileTests } from "./files";
import { writeInputs } from "./inputs";
import { lookTests } from "./look";
import { reportTests } from "./report";
import { sequenceFiles, timelineTests } from "./timeline";
import { tuneTests } from "./tune";
import { Viewer } from "./viewer";

// A window takes long to start, so all share one. Each test opens its own file in it.
describe("the viewer", () => {
  const editor = useEditor({ files: sequenceFiles(), prepare: writeInputs });
  const viewer = new Viewer(editor);
  const hosts: string[] = [];
  beforeAll(async () => {
    await editor.execute("workbench.action.closeSidebar");
    editor.page.on("request", (request) => {
      if (request.url().startsWith("http") && request.frame() !== editor.page.mainFrame())
        hosts.push(new URL(request.url()).hostname);
    });
  });

  // No page logs an error, or asks anyone but VS Code, whose service worker answers for the second name.
  afterEach(() => {
    const [errors, asked] = [editor.consoleErrors.splice(0), hosts.splice(0)];
    expect(errors).toEqual([]);
    expect(asked).not.toEqual([]);
    expect(
      asked.filter((host) => host !== "127.0.0.1" && !host.endsWith(".vscode-resource.vscode-cdn.net")),
    ).toEqual([]);
  });

  describe("look", () => lookTests(editor, viewer));
  describe("3D", () => cloudTests(editor, viewer));
  describe("cameras", () => cameraTests(editor, viewer));
  describe("files", () => fileTests(editor, viewer));
  describe("tune", () => tuneTests(editor, viewer));
  describe("compare", () => compareTests(editor, viewer));
  describe("timeline", () => timelineTests(editor, viewer));
  describe("access", () => accessTests(editor, viewer));
  describe("report", () => reportTests(editor, viewer));
});
