import type { Dataset } from "h5wasm";
import type { SampleType } from "../../model/depth/stored";
import type { Raster, Region } from "../../model/raster";
import type { Format, Layer } from "../format";
import {
  type ImageInArray,
  imagesIn,
  layerOf,
  layersAmong,
  NotAnImageError,
  notReal,
  product,
  stridesOf,
} from "../shared/arrays";
import { DEFLATE_RATIO } from "../shared/inflate";
import { convertedLayer } from "../shared/layers";
import { checkBytes, cutOff, unsupported } from "../shared/problems";
import { channelsOf, decodeSamples, isSampleType, newSamples } from "../shared/samples";
import { type ByteSource, checkedSource, latin1 } from "../shared/source";
import { bytesFrom, type Library, withHdf5 } from "./library";

const SIGNATURE = "\x89HDF\r\n\x1a\n";
/** A program may put a block of its own before the signature. */
const SIGNATURE_AT = [0, 512, 1024, 2048, 4096];
const CLASS = { integer: 0, float: 1, string: 3, enum: 8 };
/** Deflate, shuffle, Fletcher's checksum, SZIP, N-bit, scale-offset and h5py's LZF. */
const FILTERS = [1, 2, 3, 4, 5, 6, 32000];
/** MATLAB's, and those by which netCDF packs real values into integers. */
const ATTRIBUTES = ["MATLAB_class", "scale_factor", "add_offset", "_FillValue"] as const;
/** Where MATLAB keeps the contents of cells. */
const CELLS = "#refs#/";
const MOST_NUMBER_BYTES = 1 << 24;

type Layout = Dataset["metadata"];

interface Entry {
  readonly path: string;
  readonly layout: Layout;
  readonly filters: Dataset["filters"];
  readonly attributes: Partial<Record<(typeof ATTRIBUTES)[number], string | number>>;
}

function typeOf({ type, size, signed, enum_type: choices }: Layout): SampleType | undefined {
  if (choices?.members.TRUE === 1 && size === 1) return "bool";
  const isInteger = type === CLASS.integer || type === CLASS.enum;
  const name = `${type === CLASS.float ? "float" : isInteger && (signed ? "int" : "uint")}${8 * size}`;
  return isSampleType(name) ? name : undefined;
}

function readAttribute(
  library: Library,
  file: bigint,
  path: string,
  name: string,
): string | number | undefined {
  const layout = library.get_attribute_metadata(file, path, name);
  const type = typeOf(layout);
  if (layout.total_size !== 1 || layout.vlen || !(type || layout.type === CLASS.string)) return undefined;
  const bytes = bytesFrom(library, layout.size, (to) => library.get_attribute_data(file, path, name, to));
  if (!type) return latin1(bytes).replace(/\0.*/s, "");
  const value = newSamples(type, 1);
  decodeSamples(bytes, type, true, value);
  return value[0];
}

/** Cells are many and seldom hold the images, so they count only in a file that has nothing else. */
function listDatasets(library: Library, file: bigint): Entry[] {
  const all = library.get_names(file, "/", true);
  const entriesOf = (paths: string[]): Entry[] =>
    paths.flatMap((path) => {
      if (library.get_type(file, path) !== library.H5G_DATASET) return [];
      const given = library.get_attribute_names(file, path);
      const attributes = ATTRIBUTES.filter((name) => given.includes(name)).map(
        (name) => [name, readAttribute(library, file, path, name)] as const,
      );
      const layout = library.get_dataset_metadata(file, path);
      const filters = library.get_dataset_filters(file, path);
      return { path, layout, filters, attributes: Object.fromEntries(attributes) };
    });
  const named = entriesOf(all.filter((path) => !path.startsWith(CELLS)));
  if (named.some(({ layout }) => typeOf(layout) && product(layout.shape ?? []) > 1)) return named;
  return [...named, ...entriesOf(all.filter((path) => path.startsWith(CELLS)))];
}

/** Reads the smallest box of the dataset that holds the region. `inFile` puts an array's axes in the file's order. */
async function readBox(
  source: ByteSource,
  { path, layout, filters }: Entry,
  inFile: (axes: readonly number[]) => number[],
  { header, axes, start }: ImageInArray,
  region: Region,
  picks: readonly number[],
): Promise<Raster> {
  const unknown = filters.find(({ id }) => !FILTERS.includes(id));
  if (unknown) {
    const name = /^[\w-]+/.exec(unknown.name.replace(/^HDF5 /, ""))?.[0] ?? `number ${unknown.id}`;
    throw unsupported(`the HDF5 filter ${name}`, 'Save the dataset with compression="gzip".');
  }
  const [low, high] = [Math.min(...picks), Math.max(...picks)];
  const [corner, sizes] = [
    [region.y, region.x, low],
    [region.height, region.width, high - low + 1],
  ];
  const offsets = inFile(start.map((index, axis) => corner[axes.indexOf(axis)] ?? index));
  const counts = inFile(start.map((_, axis) => sizes[axes.indexOf(axis)] ?? 1));
  const [length, chunk] = [counts, layout.chunks ?? []].map((shape) => product(shape) * layout.size);
  checkBytes(length);
  // Chunks that were never written take no room, so this is the only bound that the file's size gives.
  if (Math.max(length, chunk) > source.size * (layout.chunks ? DEFLATE_RATIO : 1)) throw cutOff();
  const [from, count, step] = [offsets, counts, counts.map(() => 1)].map((list) => list.map(BigInt));
  const bytes = await withHdf5(source, length + 4 * chunk, (library, file) =>
    bytesFrom(library, length, (to) => library.get_dataset_data(file, path, count, from, step, to)),
  );
  const { width, height } = region;
  const channels = channelsOf(high - low + 1, header.channels[0].type);
  const box = layerOf(
    { header: { ...header, width, height, channels }, axes, start: [] },
    { source: checkedSource(bytes), offset: 0, littleEndian: true, strides: inFile(stridesOf(counts)) },
  );
  return box.read(
    { x: 0, y: 0, width, height },
    picks.map((pick) => pick - low),
  );
}

function layersOfDataset(source: ByteSource, entry: Entry, isMatlabFile: boolean): Layer[] {
  const { path, layout, filters, attributes } = entry;
  const { MATLAB_class: matlabClass, scale_factor: scale, add_offset: offset, _FillValue: fill } = attributes;
  const type = matlabClass === "logical" && layout.size === 1 ? "bool" : typeOf(layout);
  if (!type || matlabClass === "char") throw notReal("text, compound, complex or reference datasets");
  if (layout.virtual_sources)
    throw new NotAnImageError("This is a virtual dataset. Open the file that holds its samples.");
  // MATLAB stores by columns, which it tells HDF5 by reversing the axes.
  const isMatlab = isMatlabFile || matlabClass !== undefined;
  const inFile = (axes: readonly number[]): number[] => (isMatlab ? [...axes].reverse() : [...axes]);
  const metadata = { compression: filters.map(({ name }) => name).join(", ") || undefined };
  const images = imagesIn({
    name: path,
    type,
    shape: inFile(layout.shape ?? []),
    metadata: { ...metadata, noData: fill?.toString() },
    custom: isMatlab ? "matlab" : undefined,
  });
  const layers = images.map((image): Layer => ({
    ...image.header,
    read: (region, picks) => readBox(source, entry, inFile, image, region, picks),
  }));
  if (scale === undefined && offset === undefined) return layers;
  const [factor, shift] = [Number(scale ?? 1), Number(offset ?? 0)];
  const unpack = (stored: number): number => (stored === fill ? NaN : stored * factor + shift);
  return layers.map((layer) =>
    convertedLayer(layer, "float32", unpack, { ...layer.metadata, noData: undefined }),
  );
}

export async function openHdf5(source: ByteSource, isMatlabFile = false): Promise<Layer[]> {
  const entries = await withHdf5(source, 0, listDatasets);
  return layersAmong(
    entries.map((entry) => ({ name: entry.path, open: () => layersOfDataset(source, entry, isMatlabFile) })),
    "This HDF5 file holds no datasets. Save an array in it.",
  );
}

/** The first dataset's numbers in the order that they are stored, for a small one that is no image. */
export async function readNumbers(source: ByteSource): Promise<number[]> {
  const entry = (await withHdf5(source, 0, listDatasets)).at(0);
  const [shape, type] = [entry?.layout.shape ?? [], entry && typeOf(entry.layout)];
  const length = product(shape) * (entry?.layout.size ?? 0);
  if (!entry || !type || length > MOST_NUMBER_BYTES) throw notReal("text, compound or very large datasets");
  const bytes = await withHdf5(source, length, (library, file) =>
    bytesFrom(library, length, (to) => library.get_dataset_data(file, entry.path, null, null, null, to)),
  );
  const numbers = newSamples(type, product(shape));
  decodeSamples(bytes, type, true, numbers);
  return [...numbers];
}

export const hdf5: Format = {
  name: "hdf5",
  label: "HDF5",
  matches: (head) => SIGNATURE_AT.some((at) => head.startsWith(SIGNATURE, at)),
  open: (source) => openHdf5(source),
};
