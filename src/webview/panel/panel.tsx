// Everything that is not needed at a glance. A section shows only while it applies.
import type { RenderableProps, VNode } from "preact";
import { axisOf } from "../../model/colour/scale";
import { hasPoints } from "../cloud/state";
import { opacityOf } from "../display/pictures";
import { exportPly, exportPng } from "../exports";
import { BRUSH_RADII } from "../stage/tools";
import { showOverlay } from "../state/actions";
import { job, page } from "../state/host";
import { scoredPairs } from "../state/scoring";
import { commitTuning, fullResult, tunedJob } from "../state/solving";
import { current, keyOfRole, showsMap } from "../state/versions";
import { OVERLAYS, type Overlay, type SectionName, brush, revealed, tool, view } from "../state/view";
import { Disclosure, DropdownRow, Row, Slider } from "../ui/controls";
import { Button, Checkbox, bound } from "../ui/toolkit";
import { CloudControls, GuideApart } from "./cloud";
import { Accuracy } from "./figures";
import { FileControls } from "./file";
import { Measure } from "./measure";
import { Tune } from "./tune";

const MARKS = [
  ["wrong", "Wrong: repair it"],
  ["trusted", "Trusted: keep it"],
  ["erase", "Erase marks"],
] as const;

function Brush(): VNode {
  const size = `${Math.round(2 * brush.radius.value)} pixels`;
  return (
    <>
      <DropdownRow label="Mark as" choices={MARKS} {...bound(brush.mark)} />
      <Row caption="Size">
        <Slider
          label="Brush size"
          axis={axisOf("log", BRUSH_RADII)}
          text={size}
          value={brush.radius.value}
          onChange={(radius) => (brush.radius.value = radius)}
        />
      </Row>
      {Boolean(tunedJob.value?.strokes.length) && (
        <div class="actions">
          <Button label="Clear All Marks" onPress={() => commitTuning({ strokes: [] }, "Clear the marks")} />
        </div>
      )}
    </>
  );
}

const OVERLAY_LABELS: Record<Overlay, readonly [label: string, help: string]> = {
  guide: ["Guide image", "The picture of the same view (G)"],
  relief: ["Relief", "Lights the surface from the top left"],
  edges: ["Guide edges", "Where the guide image has edges"],
  confidence: ["Confidence", "Darkens what is not trusted"],
  holes: ["Holes", "Marks missing values; over a result, those of its input (H)"],
};

function OverlayRow({ overlay }: { overlay: Overlay }): VNode | null {
  const hasConfidence = fullResult.value?.result.hasConfidence || keyOfRole("confidence");
  if (
    overlay === "confidence" ? !hasConfidence : overlay !== "guide" && overlay !== "edges" && !showsMap.value
  )
    return null;
  const [[label, title], on] = [OVERLAY_LABELS[overlay], view.overlays.value.includes(overlay)];
  return (
    <div class="row overlay" title={title}>
      <Checkbox label={label} value={on} onChange={(shown) => showOverlay(overlay, shown)} />
      {on && (
        <Slider
          label={`${label} opacity`}
          axis={axisOf("linear", { low: 0, high: 1 })}
          text={`${Math.round(100 * opacityOf(overlay))} %`}
          value={opacityOf(overlay)}
          onChange={(value) => (view.opacities.value = { ...view.opacities.value, [overlay]: value })}
        />
      )}
    </div>
  );
}

function Exports(): VNode {
  return (
    <div class="actions">
      <Button label="View as PNG…" onPress={exportPng} />
      {hasPoints.value && <Button label="Points as PLY…" onPress={exportPly} />}
    </div>
  );
}

function Section({
  name,
  title,
  when,
  children,
}: RenderableProps<{ name: SectionName; title: string; when: unknown }>): VNode {
  const wanted = revealed.value?.section === name ? revealed.value : undefined;
  return (
    <Disclosure
      name={name}
      title={title}
      hidden={!when}
      startsOpen={name !== "file" && name !== "export"}
      revealed={wanted}
    >
      {children}
    </Disclosure>
  );
}

export function Panel(): VNode {
  const flat = !view.in3d.value;
  return (
    <aside class="panel" aria-label="Panel" hidden={!view.panelOpen.value}>
      <Section name="brush" title="Brush" when={tool.value === "brush"}>
        <Brush />
      </Section>
      <Section name="measure" title="Measure" when={flat && view.measurement.value}>
        <Measure />
      </Section>
      <Section name="cloud" title="3D" when={!flat}>
        <CloudControls />
      </Section>
      <Section name="tune" title="Tune" when={job.value ?? page.value.tasks.length}>
        <Tune />
      </Section>
      <Section name="figures" title="Accuracy" when={showsMap.value || scoredPairs.value.length}>
        <Accuracy />
      </Section>
      <Section name="overlays" title="Overlays" when={flat && current.value}>
        {OVERLAYS.map((overlay) => (
          <OverlayRow overlay={overlay} />
        ))}
        {page.value.guideIsApart && <GuideApart />}
      </Section>
      <Section name="file" title="File" when={current.value}>
        <FileControls />
      </Section>
      <Section name="export" title="Export" when={current.value}>
        <Exports />
      </Section>
    </aside>
  );
}
