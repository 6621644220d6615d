import { describeSky, shareOf, skyMask, withFarSky } from "../model/depth/sky";
import { describeSize, type Raster, sameSize, type Size } from "../model/raster";
import { type Exposure, measureExposure } from "../solver/exposure";
import { windowRegions, type Windows } from "../solver/measure/guide-agreement";
import type { Preset } from "../model/task-declaration";
import type { GivenInput } from "./checks";
import { normaliseConfidence } from "./confidence";
import type { Memo } from "./memo";
import { resized } from "./resize";
import { inMemory, type Input, pixelsIn, readSampledGrid, wholeOf } from "./sources";

/** Brings inputs into the form that tasks take, and remembers the results. */
export class Inputs {
  readonly maps: Record<string, Raster> = {};
  readonly pictures: Record<string, Input> = {};
  readonly exposures: Record<string, Exposure> = {};
  readonly notices: string[] = [];

  constructor(
    private readonly memo: Memo,
    /** A picture with more samples than this is never held whole. */
    private readonly mostSamples: number,
    private readonly preset: Preset,
  ) {}

  async addPicture({ name, input }: GivenInput, size: Size): Promise<void> {
    const picture = await this.holdIfSmall(input);
    this.exposures[name] = await this.memo.get(picture, "exposure", async () =>
      measureExposure(inMemory(picture) ? picture : await readSampledGrid(picture)),
    );
    this.pictures[name] = await this.holdIfSmall(await this.atSize(picture, size, true));
  }

  async windowsOf(input: Input): Promise<Windows> {
    const picture = await this.holdIfSmall(input);
    return this.memo.get(picture, "windows", async () => {
      const parts = [];
      for (const region of windowRegions(picture))
        parts.push({ region, pixels: inMemory(picture) ? picture : await picture.read(region) });
      return { width: picture.width, height: picture.height, parts };
    });
  }

  async addMap({ name, content, input }: GivenInput, size: Size, valueScale: number): Promise<void> {
    let map = await this.hold(input);
    if (content === "confidence") {
      const absolute = this.preset === "paper";
      const { raster, notice } = await this.memo.get(map, `confidence ${absolute}`, () =>
        normaliseConfidence(map, { absolute }),
      );
      map = raster;
      if (notice) this.notices.push(notice);
    }
    const fitted = await this.hold(await this.atSize(map, size, false));
    this.maps[name] =
      valueScale === 1
        ? fitted
        : await this.memo.get(fitted, `times ${valueScale}`, () => ({
            ...fitted,
            data: new Float32Array(fitted.data).map((value) => value * valueScale),
          }));
  }

  /** Where a depth map is sky, at the size of the result. Absent if it has none. */
  async skyAt(map: Raster, size: Size): Promise<Raster | undefined> {
    const mask = await this.skyOf(map);
    if (!mask) return undefined;
    this.notices.push(describeSky(await this.memo.get(mask, "share", () => shareOf(mask))));
    return this.hold(await this.atSize(mask, size, false));
  }

  /** The depth map with its sky as a far surface. */
  async withFarSky(input: Input): Promise<Raster> {
    const map = await this.hold(input);
    const mask = await this.skyOf(map);
    return mask ? this.memo.get(mask, "far", () => withFarSky(map, mask)) : map;
  }

  private skyOf(map: Raster): Promise<Raster<Uint8Array> | undefined> {
    return this.memo.get(map, "sky", () => skyMask(map));
  }

  async hold(input: Input): Promise<Raster> {
    return inMemory(input) ? input : this.memo.get(input, "whole", () => input.read(wholeOf(input)));
  }

  private async atSize(input: Input, size: Size, isPicture: boolean): Promise<Input> {
    if (sameSize(input, size)) return input;
    return this.memo.get(input, `${describeSize(size)} ${isPicture}`, () => resized(input, size, isPicture));
  }

  private async holdIfSmall(input: Input): Promise<Input> {
    return pixelsIn(input) * input.channels <= this.mostSamples ? this.hold(input) : input;
  }
}
