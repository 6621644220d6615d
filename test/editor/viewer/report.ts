import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { type Figures, formatReport, reportOf } from "../../../src/evaluation/report";
import { FIGURES } from "../../../src/evaluation/scores";
import type { Editor } from "../harness/editor";
import type { Viewer } from "./viewer";

export function reportTests(editor: Editor, viewer: Viewer) {
  test("each unit has its own means and plot, and the CSV is in the order of the table", async () => {
    const figures = (error: number) =>
      Object.fromEntries(FIGURES.map(({ name }) => [name, error])) as Figures;
    const rows = (
      [
        ["a", "px", 4],
        ["b", "mm", 30],
        ["c", "px", 2],
      ] as const
    ).map(([scene, unit, error]) => ({
      scene,
      unit,
      status: "done" as const,
      input: `${scene}.pfm`,
      before: figures(error),
      after: figures(error / 2),
    }));
    const head = { task: "refine", preset: "best", parameters: {}, source: ".", total: 3 } as const;
    writeFileSync(editor.path("edgewise-report.json"), formatReport(reportOf(head, rows)));
    await editor.reset();
    await editor.open("edgewise-report.json");

    const firstCard = (scenes: string) =>
      viewer.role("list", `${scenes}, before and after`).locator("li").first().textContent();
    expect(await firstCard("2 scenes in px")).toBe("MAE (px)−50 %3.00 → 1.50");
    expect(await firstCard("1 scene in mm")).toBe("MAE (mm)−50 %30.0 → 15.0");
    const cardsOf = (scenes: string) => viewer.role("list", `${scenes}, before and after`).textContent();
    expect(await cardsOf("2 scenes in px")).toContain("bad-1");
    expect(await cardsOf("1 scene in mm")).toMatch(/RMSE \(mm\)[^A-Za-z]*AbsRel/);
    expect(await viewer.frame.locator("tbody td.before:nth-of-type(1)").allTextContents()).toEqual([
      "4.00 px",
      "30.0 mm",
      "2.00 px",
    ]);
    await expect
      .poll(() => viewer.frame.locator("figcaption").allTextContents())
      .toEqual([
        "MAE (mm) before and after: worse in 0 of 1 scene.",
        "MAE (px) before and after: worse in 0 of 2 scenes.",
      ]);
    await editor.screenshot("report-units");

    await viewer.role("button", "Sort by MAE before").click();
    await viewer.role("button", "Export CSV").press("Enter");
    const lines = String(await viewer.exported("sorted.csv"))
      .trim()
      .split("\r\n");
    expect(lines.slice(1).map((line) => line.split(",")[0])).toEqual(["c", "a", "b"]);
  });
}
