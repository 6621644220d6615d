import type { Georeferencing, Metadata } from "../../core/depth/stored";
import { parseDeclaration } from "../shared/declaration";
import { type Directory, orientationOf } from "./directory";
import type { Page } from "./page";
import { GEO_DOUBLES, PHOTOMETRIC } from "./tags";

/** Statistics and the like would be wrong for a result, so only what says how to read the numbers is kept. */
const KEPT_ITEM = /<Item [^<>]*role="(scale|offset|unittype)"[^<>]*>[^<>]*<\/Item>/g;

function georeferencingOf(directory: Directory): Georeferencing | undefined {
  const entries: (readonly [string, number[] | string | undefined])[] = [
    ...[...GEO_DOUBLES, "keyDirectory" as const].map((name) => [name, directory.list(name)] as const),
    // The keys count bytes into this text, so it must keep its length.
    ["asciiParams", directory.text("asciiParams", "latin1")] as const,
  ].filter(([, value]) => value?.length);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** The colour of each stored value, as 8-bit RGB, where the values are not brightness. */
function colourTableOf({ directory, bits, bands }: Page): number[] | undefined {
  if (bands > 1 || bits > 8) return undefined;
  const [photometric, count] = [directory.number("photometric", PHOTOMETRIC.blackIsZero), 2 ** bits];
  const map = directory.values.get("colourMap");
  const table = (value: (index: number, channel: number) => number): number[] =>
    Array.from({ length: 3 * count }, (_, i) => Math.round(value(Math.floor(i / 3), i % 3)));
  if (photometric === PHOTOMETRIC.whiteIsZero) return table((index) => 255 - (255 * index) / (count - 1));
  if (photometric !== PHOTOMETRIC.palette || map?.length !== 3 * count) return undefined;
  return table((index, channel) => map[channel * count + index] >> 8);
}

export function metadataOf(page: Page): Metadata {
  const { directory } = page;
  const georeferencing = georeferencingOf(directory);
  return {
    byteOrder: directory.littleEndian ? "little" : "big",
    compression: page.codec.name,
    bitsPerSample: page.bits,
    // Georeferencing places the rows as they are stored.
    orientation: georeferencing ? undefined : orientationOf(directory),
    colourTable: page.type === "uint8" ? colourTableOf(page) : undefined,
    noData: directory.text("gdalNoData")?.trim() || undefined,
    gdalItems: directory.text("gdalMetadata")?.match(KEPT_ITEM)?.join(""),
    georeferencing,
    declared: parseDeclaration(directory.text("software") ?? ""),
  };
}
