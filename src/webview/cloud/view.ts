// The 3D view on the stage: when the worker draws, and the marks of a measurement over its picture.
import { computed, signal } from "@preact/signals";
import { messageOf } from "../../model/errors";
import type { Point } from "../../model/numbers";
import { sameSize, type Size } from "../../model/raster";
import { stageSize, view } from "../state/view";
import { themeColour } from "../ui/canvas";
import { type Cloud, CloudClient, cellsOf } from "./client";
import { isGathering } from "./frames";
import { type Sight, onScreen, sightOf } from "./framing";
import type { Look } from "./renderer";
import { cloudInput, distance, picks, pointAt } from "./state";

/** Why the points cannot be drawn. */
export const cloudProblem = signal<string>();

/** Where all the points are too slow to follow a drag, a draft does, until the view rests. */
const DRAFT_POINTS = 100_000;
const [SLOW_MS, REST_MS] = [40, 120];

const scene = computed(() => ({ input: cloudInput.value!, orbit: view.orbit.value }));

interface Frame {
  readonly scene: typeof scene.value;
  readonly sight: Sight;
}

/** The maps share the points evenly. */
function cloudsOf({ scene: { input } }: Frame, most: number): Cloud[] {
  const { slot, maps } = input;
  return maps.map((map, at) => ({ ...map, slot: `${slot} ${at} ${most}`, most: most / maps.length }));
}

function lookAt(clouds: readonly Cloud[], sight: Sight): Look {
  const parts = clouds.map(({ slot, transform, isSparse, ...cloud }) => ({
    slot,
    transform,
    isSparse,
    cells: cellsOf(cloud),
  }));
  return { ...sight, parts };
}

function drawPicks(context: CanvasRenderingContext2D, { scene: { input }, sight }: Frame): void {
  const ratio = sight.width / stageSize.value.width;
  const ends = picks.value
    .flatMap((pick) => onScreen(sight.matrix, pointAt(input.maps, pick)) ?? [])
    .map(({ x, y }) => ({ x: x / ratio, y: y / ratio }));
  const marks = new Path2D(ends.map(({ x, y }, index) => `${index ? "L" : "M"}${x} ${y}`).join(""));
  for (const { x, y } of ends) {
    marks.moveTo(x + 4, y);
    marks.arc(x, y, 4, 0, 2 * Math.PI);
  }
  context.scale(ratio, ratio);
  Object.assign(context, { strokeStyle: "#000", lineWidth: 4, lineJoin: "round", fillStyle: "#fff" });
  context.stroke(marks);
  if (distance.value && ends.length > 0) {
    const label = [distance.value, ends[ends.length - 1].x + 9, ends[ends.length - 1].y - 7] as const;
    context.font = `13px ${themeColour("--vscode-font-family")}`;
    context.strokeText(...label);
    context.fillText(...label);
  }
  Object.assign(context, { strokeStyle: "#fff", lineWidth: 1.5 });
  context.stroke(marks);
}

class CloudView {
  private client?: Promise<CloudClient>;
  /** One thing at a time is asked of the worker. */
  private queue: Promise<unknown> = Promise.resolve();
  private wanted?: Frame;
  private finished?: Frame;
  private drawn?: Frame & { readonly picture: ImageBitmap };
  private isSlow = true;
  private resting?: ReturnType<typeof setTimeout>;
  private redraw?: () => void;

  /** Shows the latest picture, and asks for the next. True once it shows the state in full detail. */
  draw(context: CanvasRenderingContext2D, redraw: () => void): boolean {
    const { width, height } = context.canvas;
    this.redraw = redraw;
    if (this.wanted?.scene !== scene.value || !sameSize(this.wanted.sight, { width, height }))
      this.want({ width, height });
    if (this.drawn) {
      context.drawImage(this.drawn.picture, 0, 0);
      drawPicks(context, this.drawn);
    }
    return !isGathering.value && this.finished === this.wanted;
  }

  /** Picks the point at a place on the stage. A third pick starts a new measurement. */
  pick({ x, y }: Point): void {
    const frame = this.wanted;
    if (!frame) return;
    const ratio = frame.sight.width / stageSize.value.width;
    this.enqueue(async (client) => {
      const clouds = cloudsOf(frame, client.capacity);
      await client.send(clouds);
      const at = { x: x * ratio, y: y * ratio };
      const hit = await client.peer.call("pick", { ...lookAt(clouds, frame.sight), at });
      if (!hit) return void (picks.value = []);
      const { width, step, frame: map } = cellsOf(clouds[hit.part]);
      const [column, row] = [(hit.cell % width) * step, Math.floor(hit.cell / width) * step];
      const pick = {
        x: (column + 0.5) / map.width,
        y: (row + 0.5) / map.height,
        frame: clouds[hit.part].frame,
      };
      picks.value = picks.value.length === 1 ? [...picks.value, pick] : [pick];
    });
  }

  /** Ends the worker once the picture is finished. The next change starts another. */
  rest(): void {
    if (this.wanted && this.wanted !== this.finished) this.finish(this.wanted);
    this.queue = this.queue.then(() => this.stopWorker());
  }

  close(): void {
    if (!this.wanted) return;
    clearTimeout(this.resting);
    this.drawn?.picture.close();
    this.wanted = this.drawn = undefined;
    this.rest();
  }

  private want(size: Size): void {
    const { input, orbit } = scene.value;
    const frame = (this.wanted = { scene: scene.value, sight: sightOf(input.framing, orbit, size) });
    clearTimeout(this.resting);
    this.enqueue(async (client) => {
      if (frame !== this.wanted) return;
      const [draft, fine] = [cloudsOf(frame, DRAFT_POINTS), cloudsOf(frame, client.capacity)];
      const isQuick = !this.isSlow && client.holds(fine);
      if (isQuick || draft.every((cloud) => cellsOf(cloud).step === 1)) {
        await client.send(fine);
        return this.show(client, frame, client.capacity);
      }
      await client.send(draft);
      await this.show(client, frame, DRAFT_POINTS);
      if (frame === this.wanted) this.resting = setTimeout(() => this.finish(frame), REST_MS);
    });
  }

  private finish(frame: Frame): void {
    const isWanted = (): boolean => frame === this.wanted && frame !== this.finished;
    clearTimeout(this.resting);
    this.enqueue(async (client) => {
      const fine = cloudsOf(frame, client.capacity);
      if (isWanted() && (await client.send(fine, isWanted))) await this.show(client, frame, client.capacity);
    });
  }

  private async show(client: CloudClient, frame: Frame, most: number): Promise<void> {
    const start = performance.now();
    const picture = await client.peer.call("draw", lookAt(cloudsOf(frame, most), frame.sight));
    if (!this.wanted) return picture.close();
    if (most === client.capacity) [this.finished, this.isSlow] = [frame, performance.now() - start > SLOW_MS];
    this.drawn?.picture.close();
    this.drawn = { ...frame, picture };
    cloudProblem.value = undefined;
    this.redraw?.();
  }

  private enqueue(work: (client: CloudClient) => Promise<void>): void {
    this.queue = this.queue
      .then(async () => work(await (this.client ??= CloudClient.start())))
      .catch((error: unknown) => {
        cloudProblem.value = messageOf(error);
        this.finished = this.wanted;
        this.stopWorker();
        this.redraw?.();
      });
  }

  private stopWorker(): void {
    this.client?.then((client) => client.stop()).catch(() => undefined);
    this.client = undefined;
  }
}

export const cloudView = new CloudView();
