import "../../../media/report.css";
import type { ReportRequest, ReportState } from "../../protocol/report";
import { fill, html } from "../ui/dom";
import { reportView } from "./view";

const vscode = acquireVsCodeApi();
const ask = (request: ReportRequest): void => vscode.postMessage(request);
const page = html("main");

document.body.append(page);
addEventListener("message", ({ data: state }: MessageEvent<ReportState>) => {
  if ("report" in state) fill(page, ...reportView(state.report, ask));
  else fill(page, html("p", { role: "alert" }, state.problem));
});
ask({ type: "ready" });
