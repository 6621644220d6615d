// The files of a work: their versions, and where they go when one is renamed.
import { outputFilesOf, readdress } from "../../model/job";
import type { Storage } from "../../pipeline/ports";
import { recipeBeside } from "../../pipeline/recipes";
import { cameraFilesOfInput } from "../../pipeline/register-inputs";
import type { Work } from "./history";

/** By address as text, a value that differs between two versions of a file. Undefined if there is no file. */
export type Stamps = Readonly<Record<string, string | undefined>>;

export async function stampOf<Address>(
  storage: Storage<Address>,
  file: Address,
): Promise<string | undefined> {
  const stat = await storage.filesAt(file).stat(storage.pathOf(file));
  return stat && `${stat.modified}:${stat.size}`;
}

export async function stampsOf<Address>(
  files: readonly Address[],
  stamp: (file: Address) => Promise<string | undefined>,
): Promise<Stamps> {
  return Object.fromEntries(
    await Promise.all(files.map(async (file) => [String(file), await stamp(file)] as const)),
  );
}

/** What a save writes. */
export function savedFilesOf<Address>(storage: Storage<Address>, work: Work<Address>): Address[] {
  return [...outputFilesOf(work), recipeBeside(storage, work.output)];
}

/** Those that the work's depth may be registered by. */
export function cameraFilesOf<Address>(storage: Storage<Address>, { inputs }: Work<Address>): Address[] {
  return Object.values(inputs).flatMap(({ address, cameras }) =>
    Object.values(cameras ? cameraFilesOfInput(storage.pathOf(address), cameras) : {}).flatMap((path) =>
      path ? storage.at(address, path) : [],
    ),
  );
}

/** Of a file or a folder. */
export interface Rename<Address> {
  readonly from: Address;
  readonly to: Address;
}

/** Where a file is afterwards. It is the very same address if the rename does not concern it. */
export function renamed<Address>(
  storage: Storage<Address>,
  { from, to }: Rename<Address>,
  file: Address,
): Address {
  if (!`${String(file)}/`.startsWith(`${String(from)}/`)) return file;
  return storage.at(to, storage.pathOf(to) + storage.pathOf(file).slice(storage.pathOf(from).length));
}

/** An output follows only its folder. A result that is renamed has been put aside, and no save may replace it. */
export function renamedWork<Address>(
  storage: Storage<Address>,
  rename: Rename<Address>,
  work: Work<Address>,
): Work<Address> {
  let isConcerned = false;
  const moved = readdress(work, (file) => {
    const isPutAside = outputFilesOf(work).includes(file) && String(file) === String(rename.from);
    const now = isPutAside ? file : renamed(storage, rename, file);
    isConcerned ||= now !== file;
    return now;
  });
  return isConcerned ? moved : work;
}

/** The stamps, with those of `files` under their new addresses too. */
export function renamedStamps<Address>(
  storage: Storage<Address>,
  rename: Rename<Address>,
  stamps: Stamps,
  files: readonly Address[],
): Stamps {
  const moved = files.map((file) => [String(renamed(storage, rename, file)), stamps[String(file)]] as const);
  return { ...stamps, ...Object.fromEntries(moved) };
}
