import { clamp } from "../../model/numbers";
import { flowColour, labelColour } from "../../model/colour/categories";
import { type Colour, type ColourMap, colourAt, colourTable, rgba } from "../../model/colour/maps";
import { type Axis, type Range, type Scale, axisOf } from "../../model/colour/scale";
import { type Derived, type Field, derivedFrom } from "./field";
import { type Grid, padded } from "./grid";

/** A colour for each pixel, transparent where a value is missing. */
export interface Painting extends Derived {
  paint(grid: Grid): Uint32Array<ArrayBuffer>;
}

export interface Colouring {
  readonly map: ColourMap;
  readonly scale: Scale;
  readonly range: Range;
}

/** Colours each pixel from up to four fields. `name` must tell `colour` apart from every other. */
function pointwise(
  name: string,
  fields: readonly Field[],
  colour: (a: number, b: number, c: number, d: number) => Colour,
): Painting {
  return {
    ...derivedFrom(name, fields),
    paint(grid) {
      const [a, b = a, c = a, d = a] = fields.map((field) => field.sample(grid));
      const colours = new Uint32Array(a.length);
      for (let cell = 0; cell < a.length; cell++) colours[cell] = colour(a[cell], b[cell], c[cell], d[cell]);
      return colours;
    },
  };
}

/** Has a loop of its own, because every drag of the range repaints it. */
export function valuePainting(field: Field, { map, scale, range }: Colouring): Painting {
  const table = colourTable(map);
  const { position } = axisOf(scale, range);
  return {
    ...derivedFrom(`${map} ${scale} ${range.low} ${range.high}`, [field]),
    paint(grid) {
      const values = field.sample(grid);
      return colourValues(values, table, position);
    },
  };
}

/** The colours take the place of the values. */
function colourValues(
  values: Float32Array,
  table: Uint32Array,
  position: Axis["position"],
): Uint32Array<ArrayBuffer> {
  const colours = new Uint32Array(values.buffer as ArrayBuffer);
  for (let cell = 0; cell < values.length; cell++) {
    const value = values[cell];
    colours[cell] = value === value ? colourAt(table, position(value)) : 0;
  }
  return colours;
}

/** Grey from one or two bands, else colour from the first three. */
export function picturePainting(bands: readonly Field[], { low, high }: Range): Painting {
  const gain = 255 / (high - low);
  const level = (value: number): number => clamp((value - low) * gain + 0.5, 0, 255);
  return pointwise(`picture ${low} ${high}`, bands.slice(0, bands.length < 3 ? 1 : 3), (red, green, blue) =>
    Number.isNaN(red) ? 0 : rgba(level(red), level(green), level(blue)),
  );
}

export function flowPainting(components: readonly Field[], longest: number): Painting {
  return pointwise(`flow ${longest}`, components, (u, v) => flowColour(u, v, longest));
}

export function labelPainting(labels: Field): Painting {
  return pointwise("labels", [labels], labelColour);
}

export const BAD_PIXEL_KEY = {
  good: rgba(236, 238, 240),
  bad: rgba(202, 32, 48),
  missing: rgba(244, 176, 44),
} as const;

/** Bad is strictly above the threshold. Pixels that only the reference has are marked apart. */
export function badPixelPainting(error: Field, reference: Field, threshold: number): Painting {
  const { good, bad, missing } = BAD_PIXEL_KEY;
  return pointwise(`bad ${threshold}`, [error, reference], (size, expected) => {
    if (Number.isNaN(expected)) return 0;
    return Number.isNaN(size) ? missing : size > threshold ? bad : good;
  });
}

/** Grows each coloured cell over the clear ones around it, so that lone samples can be seen. */
export function dotted(painting: Painting): Painting {
  return {
    ...derivedFrom("dotted", [painting]),
    paint(grid) {
      const [around, stride] = [painting.paint(padded(grid)), grid.width + 2];
      const neighbours = [0, -1, 1, -stride, stride, -stride - 1, -stride + 1, stride - 1, stride + 1];
      const colours = new Uint32Array(grid.width * grid.height);
      for (let y = 0, cell = 0; y < grid.height; y++) {
        for (let x = 0, at = (y + 1) * stride + 1; x < grid.width; x++, at++, cell++) {
          for (let next = 0; next < 9 && colours[cell] === 0; next++)
            colours[cell] = around[at + neighbours[next]];
        }
      }
      return colours;
    },
  };
}

export function holesOverlay(field: Field): Painting {
  return pointwise("holes", [field], (value) => (Number.isNaN(value) ? rgba(255, 0, 200) : 0));
}

/** Darkens what is not trusted. */
export function confidenceOverlay(confidence: Field, full: number): Painting {
  return pointwise(`confidence ${full}`, [confidence], (value) =>
    rgba(0, 0, 0, 255 * (1 - clamp(value / full || 0, 0, 1))),
  );
}

/** Central differences per cell, or one-sided ones beside a hole. */
function slopesOf(field: Field, grid: Grid): { across: Float32Array; down: Float32Array } {
  const values = field.sample(padded(grid));
  const stride = grid.width + 2;
  const slope = (at: number, apart: number): number => {
    const [before, after] = [values[at] - values[at - apart], values[at + apart] - values[at]];
    return Number.isNaN(before) ? after || 0 : Number.isNaN(after) ? before : (before + after) / 2;
  };
  const [across, down] = [0, 1].map(() => new Float32Array(grid.width * grid.height));
  for (let y = 0, cell = 0; y < grid.height; y++) {
    for (let x = 0, at = (y + 1) * stride + 1; x < grid.width; x++, at++, cell++) {
      across[cell] = slope(at, 1);
      down[cell] = slope(at, stride);
    }
  }
  return { across, down };
}

/** Slopes of the guide, as shares of its range per cell, between which an edge fades in. */
const [FAINT_EDGE, CLEAR_EDGE] = [0.025, 0.12];

export function edgesOverlay(bands: readonly Field[], { low, high }: Range): Painting {
  return {
    ...derivedFrom(`edges ${low} ${high}`, bands),
    paint(grid) {
      const energy = new Float32Array(grid.width * grid.height);
      for (const band of bands) {
        const { across, down } = slopesOf(band, grid);
        for (let cell = 0; cell < energy.length; cell++) energy[cell] += across[cell] ** 2 + down[cell] ** 2;
      }
      return new Uint32Array(energy.length).map((_, cell) => {
        const slope = Math.sqrt(energy[cell] / bands.length) / (high - low);
        return rgba(0, 0, 0, 255 * clamp((slope - FAINT_EDGE) / (CLEAR_EDGE - FAINT_EDGE), 0, 1));
      });
    },
  };
}

function shade(across: number, down: number): Colour {
  const lit = (0.5 * across + 0.5 * down + Math.SQRT1_2) / Math.sqrt(across * across + down * down + 1);
  const change = lit - Math.SQRT1_2;
  return change > 0 ? rgba(255, 255, 255, 400 * change) : rgba(0, 0, 0, Math.min(-300 * change, 255));
}

/** Light from the top left, on a surface that rises by its own width over `rise` in value. */
export function reliefOverlay(field: Field, rise: number): Painting {
  return {
    ...derivedFrom(`relief ${rise}`, [field]),
    paint(grid) {
      const { across, down } = slopesOf(field, grid);
      const gain = grid.frame.width / rise / grid.step;
      return new Uint32Array(across.length).map((_, cell) => shade(across[cell] * gain, down[cell] * gain));
    },
  };
}
