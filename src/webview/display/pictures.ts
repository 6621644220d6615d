// What the stage draws: the pictures, what their colours mean, and the overlays on them.
import { computed } from "@preact/signals";
import { robustRange } from "../../model/colour/distribution";
import { type Range, unionOf, widened } from "../../model/colour/scale";
import type { Size } from "../../model/raster";
import { type Field, bandsOf, channelOf, difference, lengthOf } from "../pixels/field";
import { largestOf } from "../pixels/grid";
import * as paint from "../pixels/painting";
import type { Pyramid } from "../pixels/pyramid";
import { distributionIn, levelsOf, reachOf } from "../pixels/ranges";
import { page } from "../state/host";
import { scoreOf, scoredPairs } from "../state/scoring";
import { stable } from "../state/signals";
import { fullResult, resultConfidence } from "../state/solving";
import { input, keyOfRole, loaded, missingShare, truth } from "../state/versions";
import { type Mode, OVERLAYS, type Overlay, type Quantity, playing, selection, view } from "../state/view";
import { type Shown, mode, sameShape, shown, showsReference, steadyOnes } from "./shown";

/** What the colours on screen mean. */
export interface Legend extends paint.Colouring {
  readonly quantity: Quantity;
  /** The values of the histogram. */
  readonly field: Field;
  /** The range in force until the user sets one. */
  readonly automatic: Range;
  readonly unit: string;
}

/** One picture of the stage, before overlays. */
export interface Picture {
  /** Names what it shows, whatever the colours. */
  readonly slot: string;
  readonly label: string;
  readonly frame: Size;
  readonly painting: paint.Painting;
  /** What is written on a pixel. */
  readonly numbers: readonly Field[];
  /** What relief shading lights. */
  readonly surface: Shown;
  readonly legend?: Legend;
}

export function isDiverging(quantity: Quantity): boolean {
  return quantity === "signed" || quantity === "change";
}

/** A range that the user set holds for every map but one in another unit. */
function withRange(legend: Omit<Legend, "range" | "automatic">, findRange: () => Range): Legend {
  const set = view.ranges.value[legend.quantity];
  const holds = set && (!set.unit || !legend.unit || set.unit === legend.unit);
  // Sorting a frame's values takes longer than colouring them.
  const automatic = holds && playing.value ? { ...set } : findRange();
  return { ...legend, automatic, range: holds ? set : automatic };
}

const diffRange = stable(() => page.value.diff);

/** One legend for all the versions that are seen through a colour map, or as flow. */
const valueLegend = computed((): Legend | undefined => {
  const coloured = shown.value.filter(({ composite, version }) => !composite || version.content === "flow");
  if (coloured.length === 0) return undefined;
  const [{ scalar: field, unit, composite }] = coloured;
  const [diff, map, scale] = [diffRange.value, view.colourMap.value, view.scale.value];
  const fields = steadyOnes(coloured).map(({ scalar }) => scalar);
  if (composite) {
    return withRange({ quantity: "length", field, unit, map, scale: "linear" }, () => {
      const reaches = diff ? [-diff.low, diff.high] : fields.map((one) => reachOf(one, 0.01));
      return widened({ low: 0, high: Math.max(...reaches) });
    });
  }
  return withRange({ quantity: "values", field, unit, map, scale }, () => {
    const present = fields.map(distributionIn).filter(({ length }) => length > 0);
    return widened(diff ?? unionOf(present.map((values) => robustRange(values, scale))));
  });
});

function errorLegend(quantity: Quantity, field: Field, unit: string): Legend {
  const map = isDiverging(quantity) ? "diverging" : "magma";
  return withRange({ quantity, field, unit, map, scale: "linear" }, () => {
    // Between the noise on surfaces and the jumps at edges, so that both can be seen.
    const high = Number(Math.sqrt(reachOf(field, 0.05) * reachOf(field, 0.005)).toPrecision(2));
    return { low: isDiverging(quantity) ? -high : 0, high };
  });
}

/** More distinct values than this are a soft mask, which is better seen in grey. */
const MOST_LABELS = 64;

function paintingOf(one: Shown, legend: Legend | undefined): paint.Painting {
  const { version, bands, scalar, composite } = one;
  if (legend && !composite) return paint.valuePainting(scalar, legend);
  if (legend && version.content === "flow") return paint.flowPainting(bands, legend.range.high);
  if (
    version.content === "labels" &&
    bands.length === 1 &&
    new Set(distributionIn(scalar)).size <= MOST_LABELS
  )
    return paint.labelPainting(scalar);
  const sampleType = (other: Shown): unknown => other.version.pyramid.raster.data.constructor;
  const peers = shown.value.filter((other) => other.composite && sampleType(other) === sampleType(one));
  return paint.picturePainting(bands, levelsOf(steadyOnes([one, ...peers])[0].version.pyramid));
}

/** A picture of the current version, then one of the reference. */
export const versionPictures = computed((): readonly Picture[] => {
  const [versions, legend] = [shown.value.map(({ version }) => version), valueLegend.value];
  const shareFrame = versions.length === 2 && sameShape(versions[0], versions[1]);
  return shown.value.map((surface) => ({
    slot: surface.version.key,
    label: surface.version.label,
    frame: largestOf(shareFrame ? versions : [surface.version]),
    painting: paintingOf(surface, legend),
    numbers: surface.composite ? surface.bands.slice(0, 3) : [surface.scalar],
    surface,
    legend,
  }));
});

/** The length of the difference; a grey picture counts as three equal bands, and alpha not at all. */
function distance(a: readonly Field[], b: readonly Field[]): Field {
  const length = Math.min(Math.max(a.length, b.length), 3);
  return lengthOf(Array.from({ length }, (_, band) => difference(a[band] ?? a[0], b[band] ?? b[0])));
}

function differencePicture(slot: Exclude<Mode, "wipe" | "side" | "flip">): Picture {
  const [current, reference] = shown.value;
  const [a, b] = [current.version.label, reference.version.label];
  const compared = ({ composite, bands, scalar }: Shown): readonly Field[] => (composite ? bands : [scalar]);
  const error = distance(compared(current), compared(reference));
  const common = { slot, frame: versionPictures.value[0].frame, surface: current };
  if (slot === "bad") {
    const threshold = current.version.content === "labels" ? 0 : selection.threshold.value;
    const painting = paint.badPixelPainting(error, reference.scalar, threshold);
    return { ...common, label: `${a} against ${b}`, painting, numbers: [error] };
  }
  const picture = (label: string, field: Field, unit = current.unit): Picture => {
    const legend = errorLegend(slot, field, unit);
    return { ...common, label, legend, painting: paint.valuePainting(field, legend), numbers: [field] };
  };
  if (slot === "absolute") return picture(`|${a} − ${b}|`, error);
  if (slot === "signed") return picture(`${a} − ${b}`, difference(current.scalar, reference.scalar));
  const { pyramid, unit = "" } = truth.value!;
  const [before, after] = scoredPairs.value.map((pair) =>
    distance(bandsOf(scoreOf(pair)?.filled ?? scoreOf(pair)?.aligned ?? pair[0].pyramid), bandsOf(pyramid)),
  );
  return picture(`Error of ${a} − error of ${b}`, difference(after, before), unit);
}

export const layout = computed(() => {
  if (view.in3d.value) return "single";
  return mode.value === "side" || (mode.value === "wipe" && !showsReference.value) ? mode.value : "single";
});

/** Of two pictures, the reference is the first. */
export const pictures = computed((): readonly Picture[] => {
  const [[current, reference], how] = [versionPictures.value, mode.value];
  if (!how) return versionPictures.value;
  if (layout.value !== "single") return [reference, current];
  if (showsReference.value) return [reference];
  if (view.in3d.value || how === "flip" || how === "side" || how === "wipe") return [current];
  return [differencePicture(how)];
});

/** The picture that tools act on. */
export const mainPicture = computed(() => pictures.value.at(-1));
export const legend = computed(() => mainPicture.value?.legend);

const DEFAULT_OPACITY = { guide: 0.5, relief: 0.8, edges: 0.8, confidence: 0.7, holes: 0.8 };

export function opacityOf(overlay: Overlay): number {
  return view.opacities.value[overlay] ?? DEFAULT_OPACITY[overlay];
}

const guide = computed(() => loaded(keyOfRole("guide"))?.pyramid);

export const guidePaintings = computed(() => {
  if (!guide.value) return undefined;
  const [bands, levels] = [
    bandsOf(guide.value).slice(0, guide.value.channels < 3 ? 1 : 3),
    levelsOf(guide.value),
  ];
  return { guide: paint.picturePainting(bands, levels), edges: paint.edgesOverlay(bands, levels) };
});

function fullConfidence({ raster: { data } }: Pyramid): number {
  return data instanceof Uint8Array ? 255 : data instanceof Uint16Array ? 65535 : 1;
}

function reliefOf({ scalar, standard }: Shown): paint.Painting {
  const { low, high } = robustRange(distributionIn(scalar));
  return paint.reliefOverlay(scalar, standard.kind === "depth" ? low - high : high - low);
}

function overlayOf(overlay: Overlay, { surface }: Picture): paint.Painting | undefined {
  if (overlay === "guide" || overlay === "edges") return guidePaintings.value?.[overlay];
  if (overlay === "relief") return reliefOf(surface);
  if (overlay === "confidence") {
    const confidence = fullResult.value?.result.hasConfidence
      ? resultConfidence.value?.pyramid
      : loaded(keyOfRole("confidence"))?.pyramid;
    return confidence && paint.confidenceOverlay(channelOf(confidence, 0), fullConfidence(confidence));
  }
  // Over a result, the holes of its input show what the solver had to invent.
  const holed = surface.version.info ? surface.version : input.value;
  return holed && paint.holesOverlay(channelOf(holed.pyramid, 0));
}

/** A map emptier than this is drawn in dots, until its own pixels are as large on screen as one. */
const [DOTTED_FROM, DOT_SIZE] = [0.97, 3];

/** The picture, then each overlay that is on and at hand. `scale` is in CSS pixels to a pixel. */
export function withOverlays(
  picture: Picture,
  scale: number,
): (Pick<Picture, "slot" | "painting"> & { readonly opacity: number })[] {
  const overlays = OVERLAYS.filter((overlay) => view.overlays.value.includes(overlay)).flatMap((overlay) => {
    const painting = overlayOf(overlay, picture);
    const slot = overlay === "relief" || overlay === "holes" ? `${overlay} ${picture.slot}` : overlay;
    return painting ? [{ slot, painting, opacity: opacityOf(overlay) }] : [];
  });
  const inDots = scale < DOT_SIZE && missingShare(picture.surface.version) > DOTTED_FROM;
  const painting = inDots ? paint.dotted(picture.painting) : picture.painting;
  return [{ slot: picture.slot, painting, opacity: 1 }, ...overlays];
}
