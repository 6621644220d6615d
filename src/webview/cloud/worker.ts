// The 3D view's worker: it makes the points, and draws them.
import type { Point } from "../../model/numbers";
import { type Message, Peer } from "../../protocol/peer";
import type { Grid } from "../pixels/grid";
import { type Projection, pointsIn } from "./points";
import { type Hit, type Look, Renderer } from "./renderer";

/** Some rows of a slot's cells: those from `first` on, of `count` in all. */
interface Band {
  readonly slot: string;
  readonly first: number;
  readonly count: number;
}

export interface CloudCalls {
  capacity(params: null): number;
  positions(params: Band & { grid: Grid; values: Float32Array; projection: Projection }): void;
  colours(params: Band & { colours: Uint32Array }): void;
  draw(params: Look): ImageBitmap;
  pick(params: Look & { at: Point }): Hit | undefined;
}

let opened: Renderer | undefined;
const renderer = (): Renderer => (opened ??= new Renderer());

function post(message: Message): void {
  const reply = message.type === "reply" && message.reply;
  postMessage(message, { transfer: reply instanceof ImageBitmap ? [reply] : [] });
}

const page = new Peer<CloudCalls, object>(post, {
  capacity: () => renderer().capacity,
  positions: ({ slot, first, count, grid, values, projection }) =>
    renderer().store(slot, "positions", first, count, pointsIn(grid, values, projection)),
  colours: ({ slot, first, count, colours }) => renderer().store(slot, "colours", first, count, colours),
  draw: (look) => renderer().draw(look),
  pick: ({ at, ...look }) => renderer().pick(look, at),
});
addEventListener("message", ({ data }: MessageEvent<Message>) => page.receive(data));
