// Reads the frames on either side of a task's depth, with the way from its camera to each of theirs.
import { aboutMap } from "../evaluation/from-files";
import { between, compose, IDENTITY, invert, rescale, type Transform } from "../model/camera/transform";
import { millimetresIn } from "../model/depth/units";
import { CancelledError, EdgewiseError, UsageError } from "../model/errors";
import type { FileInput, Job, Settings } from "../model/job";
import { describeSize, sameSize, type Size } from "../model/raster";
import type { Neighbours } from "../model/solve-request";
import { findTask } from "../tasks/list";
import { Cameras } from "./cameras";
import type { Input, ReadInput } from "./read-input";
import type { Host } from "./ports";
import { decodeFrame } from "./recent-frames";
import { Sequences } from "./sequences";

type AnyHost<Address> = Pick<Host<Address, unknown>, "storage">;

/** A host lasts for one command or batch, which then lists each sequence once. */
const known = new WeakMap<object, Sequences>();

function sequencesOf<Address>(host: AnyHost<Address>, near: Address): Sequences {
  const sequences = known.get(host) ?? new Sequences(new Cameras(host.storage.filesAt(near)));
  known.set(host, sequences);
  return sequences;
}

/** On each side. */
export const neighbourCountOf = ({ parameters }: Settings): number => Number(parameters.neighbours ?? 0);

/** What a result depends on besides its own inputs: each frame's file and pose, and the camera. */
export async function stampsOfNeighbours(host: AnyHost<string>, job: Job<FileInput>): Promise<unknown[]> {
  const map = job.inputs[findTask(job.task).inputs[0].name]?.address;
  if (neighbourCountOf(job) === 0 || map === undefined) return [];
  const { frame, neighbours } = await sequencesOf(host, map).neighboursOf(map, neighbourCountOf(job));
  const stampOf = async (path?: string) => path && host.storage.filesAt(path).stat(path);
  const frames = [frame, ...neighbours].map(async (one) => [await stampOf(one.map), one.pose]);
  return Promise.all([stampOf(frame.scene.calibration), ...frames]);
}

/** Poses are in metres. The solver wants the depth's unit, or for a disparity the baseline's millimetres. */
function unitsPerMetre({ kind, unit }: ReadInput<unknown>): number | undefined {
  const millimetres = kind === "disparity" ? 1 : millimetresIn(unit);
  return millimetres && 1000 / millimetres;
}

/** Adds the frames to the inputs that are `read`. One that cannot be used is left out, with a notice. */
export async function readNeighbours<Address, Pixels>(
  host: Host<Address, Pixels>,
  job: Job<Input<Address>>,
  read: Record<string, ReadInput<Pixels>>,
  signal?: AbortSignal,
): Promise<void> {
  if (neighbourCountOf(job) === 0) return;
  const [{ storage, codec }, { name }] = [host, findTask(job.task).inputs[0]];
  const [input, map] = [job.inputs[name], read[name]];
  if (!("address" in input) || !map.origin)
    throw new UsageError("An array has no neighbours. Give the path of a frame in a sequence.");
  const sequences = sequencesOf(host, input.address);
  const { frame, neighbours } = await sequences.neighboursOf(
    storage.pathOf(input.address),
    neighbourCountOf(job),
  );
  const { registration } = map;
  const size: Size = registration?.camera ?? map.origin.file;
  const scene = { ...frame.scene, isRegistered: "guide" in read };
  const camera = frame.pose && (registration?.guide ?? (await sequences.cameras.rigOf(scene, size))?.camera);
  const notices = [...(map.notices ?? [])];
  if (neighbours.length === 0) notices.push(`${map.name} is in no sequence, so it has no neighbours.`);
  if (frame.problem) notices.push(`${frame.problem} Its neighbours were not used.`);
  if (frame.pose && !camera) notices.push(`${map.name}: No camera was found, so the poses were not used.`);
  if (camera?.guess) notices.push(`The camera rests on a guess: ${camera.guess}.`);

  const toGuide = registration?.extrinsics ?? IDENTITY;
  const wayTo = (pose?: Transform): Transform | undefined =>
    camera &&
    frame.pose &&
    pose &&
    rescale(compose(toGuide, between(frame.pose, pose), invert(toGuide)), unitsPerMetre(map) ?? 1);
  const frames: Neighbours["frames"][number][] = [];
  for (const { map: path, pose, problem, offset } of frame.problem ? [] : neighbours) {
    const [key, address] = [`neighbour ${offset}`, storage.at(input.address, path)];
    try {
      if (problem) throw new EdgewiseError(problem);
      const { raster, file, meaning } = await decodeFrame(
        host,
        { address, interpretation: input.interpretation },
        neighbourCountOf(job),
        signal,
      );
      const loaded = { raster, ...aboutMap({ file, meaning }) };
      const origin = { file, meaning: meaning && { ...meaning, hints: [] } };
      read[key] = { raster, name: storage.nameOf(address), origin };
      if (!sameSize(file, size))
        throw new EdgewiseError(
          `${read[key].name}: It has ${describeSize(file)} pixels, and not ${describeSize(size)}.`,
        );
      if (registration) {
        read[key] = { ...read[key], raster: await codec.register(raster, loaded, registration) };
        codec.release?.(raster);
      }
      frames.push({ input: key, transform: wayTo(pose) });
    } catch (error) {
      if (!(error instanceof EdgewiseError) || error instanceof CancelledError) throw error;
      if (key in read) codec.release?.(read[key].raster);
      delete read[key];
      notices.push(`${error.message} That frame was not used as a neighbour.`);
    }
  }
  const lacksUnit = camera && unitsPerMetre(map) === undefined;
  read[name] = { ...map, notices, neighbours: frames.length > 0 ? { camera, frames, lacksUnit } : undefined };
}
