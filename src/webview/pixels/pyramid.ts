import { signal } from "@preact/signals";
import type { Raster, Region, Size } from "../../model/raster";
import { type Grid, pixelsUnder } from "./grid";

/** Every `step`-th pixel of a region, starting with its top left one. */
type ReadRegion = (region: Region, step: number) => Promise<Raster>;

/** A strided piece of a picture, placed at (x, y). */
interface Patch {
  readonly x: number;
  readonly y: number;
  readonly step: number;
  readonly raster: Raster;
}

interface Request {
  readonly region: Region;
  readonly step: number;
  readonly settle: () => void;
}

const PATCH_SIDE = 256;
const PATCHES_KEPT = 400;
const REQUESTS_KEPT = 256;
const READS_AT_ONCE = 2;

const keyOf = ({ x, y }: Region, step: number): string => `${step}:${x}:${y}`;

/** Fetches patches of a picture too large to hold, the latest request first, and keeps the recent ones. */
class Detail {
  private readonly patches = new Map<string, Patch | "unreadable">();
  private readonly pending = new Map<string, Promise<void>>();
  private readonly requests: Request[] = [];
  private readonly arrivals = signal(0);
  private reading = 0;

  constructor(
    private readonly size: Size,
    private readonly read: ReadRegion,
  ) {}

  loaded(area: Region, step: number): Patch[] {
    return this.regionsOver(area, step)
      .map((region) => this.patches.get(keyOf(region, step)))
      .filter((patch) => typeof patch === "object");
  }

  /** Settles when it is worth looking again. Undefined if there is nothing to wait for. */
  fetch(area: Region, step: number): Promise<unknown> | undefined {
    const absent = this.regionsOver(area, step).filter((region) => !this.patches.has(keyOf(region, step)));
    if (absent.length === 0) return undefined;
    // Whatever is being drawn or computed now is done again when a patch has come.
    void this.arrivals.value;
    return Promise.all(absent.map((region) => this.request(region, step)));
  }

  private regionsOver(area: Region, step: number): Region[] {
    const side = PATCH_SIDE * step;
    const regions: Region[] = [];
    for (let y = area.y - (area.y % side); y < area.y + area.height; y += side) {
      for (let x = area.x - (area.x % side); x < area.x + area.width; x += side) {
        const [width, height] = [Math.min(side, this.size.width - x), Math.min(side, this.size.height - y)];
        regions.push({ x, y, width, height });
      }
    }
    return regions;
  }

  private request(region: Region, step: number): Promise<void> {
    const key = keyOf(region, step);
    if (!this.pending.has(key)) {
      const request = new Promise<void>((settle) => this.requests.push({ region, step, settle }));
      this.pending.set(
        key,
        request.then(() => {
          this.pending.delete(key);
          this.arrivals.value++;
        }),
      );
      if (this.requests.length > REQUESTS_KEPT) this.requests.shift()!.settle();
      void this.serve();
    }
    return this.pending.get(key)!;
  }

  private async serve(): Promise<void> {
    if (this.reading >= READS_AT_ONCE) return;
    this.reading++;
    for (let request = this.requests.pop(); request; request = this.requests.pop()) {
      const { region, step } = request;
      // A read fails when the file has just changed. The overview stands in until it is reloaded.
      const patch = await this.read(region, step).then(
        (raster) => ({ x: region.x, y: region.y, step, raster }),
        () => "unreadable" as const,
      );
      this.patches.set(keyOf(region, step), patch);
      if (this.patches.size > PATCHES_KEPT) this.patches.delete(this.patches.keys().next().value!);
      request.settle();
    }
    this.reading--;
  }
}

let made = 0;

/** The pixels of one picture: all of them, or an overview with detail on demand. */
export class Pyramid implements Size {
  readonly key = `pyramid${made++}`;
  readonly width: number;
  readonly height: number;
  readonly channels: number;
  /** The spacing of the pixels in `raster`. */
  readonly step: number;
  private readonly detail?: Detail;

  /** With `partOf`, the raster holds every `step`-th pixel of a larger picture. */
  constructor(
    readonly raster: Raster,
    partOf?: Size & { readonly step: number; readonly read: ReadRegion },
  ) {
    ({ width: this.width, height: this.height } = partOf ?? raster);
    this.channels = raster.channels;
    this.step = partOf?.step ?? 1;
    this.detail = partOf && new Detail(partOf, partOf.read);
  }

  /** One value for each cell, from the best pixels at hand. */
  sample(grid: Grid, channel: number): Float32Array {
    const { columns, rows } = pixelsUnder(grid, this);
    const values = new Float32Array(columns.length * rows.length);
    const need = this.detailFor(grid);
    const overview = { x: 0, y: 0, step: this.step, raster: this.raster };
    for (const patch of [overview, ...(need ? this.detail!.loaded(...need) : [])]) {
      gather(patch, channel, columns, rows, values);
    }
    return values;
  }

  /** Asks for the detail that a grid lacks. Undefined if `sample` is already as good as it gets. */
  fetch(grid: Grid): Promise<unknown> | undefined {
    const need = this.detailFor(grid);
    return need && this.detail!.fetch(...need);
  }

  /** Every `step`-th pixel, for a step that is the pyramid's own or a multiple of it. */
  thinned(step: number): Raster {
    if (step === this.step) return this.raster;
    const [width, height, channels] = [
      Math.ceil(this.width / step),
      Math.ceil(this.height / step),
      this.channels,
    ];
    const data = new Float32Array(width * height * channels);
    for (let channel = 0; channel < channels; channel++) {
      const values = this.sample({ frame: this, x: 0, y: 0, width, height, step }, channel);
      for (let cell = 0; cell < values.length; cell++) data[cell * channels + channel] = values[cell];
    }
    return { width, height, channels, data };
  }

  private detailFor(grid: Grid): [area: Region, step: number] | undefined {
    const spacing = Math.max(1, (grid.step * this.width) / grid.frame.width);
    if (!this.detail || spacing >= this.step) return undefined;
    const { columns, rows } = pixelsUnder(grid, this);
    const [x, y] = [columns[0], rows[0]];
    const area = { x, y, width: columns.at(-1)! - x + 1, height: rows.at(-1)! - y + 1 };
    return [area, 2 ** Math.floor(Math.log2(spacing))];
  }
}

/** Copies the cells that fall within a patch. Columns and rows are in rising order. */
function gather(
  patch: Patch,
  channel: number,
  columns: Int32Array,
  rows: Int32Array,
  out: Float32Array,
): void {
  const { width, height, channels, data } = patch.raster;
  const offsets = columns.map((x) => Math.floor((x - patch.x) / patch.step) * channels);
  const first = offsets.findIndex((offset) => offset >= 0);
  const last = offsets.findLastIndex((offset) => offset < width * channels);
  if (first < 0) return;
  const isRun =
    offsets.every((offset, column) => offset === offsets[0] + column) &&
    first === 0 &&
    last === offsets.length - 1;
  for (let row = 0; row < rows.length; row++) {
    const y = Math.floor((rows[row] - patch.y) / patch.step);
    if (y < 0 || y >= height) continue;
    const [from, to] = [y * width * channels + channel, row * columns.length];
    if (isRun) out.set(data.subarray(from + offsets[0], from + offsets[last] + 1), to);
    else for (let column = first; column <= last; column++) out[to + column] = data[from + offsets[column]];
  }
}
