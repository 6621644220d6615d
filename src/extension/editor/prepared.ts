// The page previews the inputs that a save solves: registered, and with their neighbours, by the pipeline's own steps.
import type * as vscode from "vscode";
import { messageOf } from "../../model/errors";
import { mapValues, type PreparedJob } from "../../model/job";
import { type ReadInputs, withInputs } from "../../pipeline/inputs";
import type { Host } from "../../pipeline/ports";
import { NO_REGISTER } from "../../pipeline/register-inputs";
import { preparedJob } from "../../pipeline/run";
import type { Layer, PageState } from "../../protocol/state";
import { storage } from "../files/storage";
import { editorCodec } from "../host";
import { type Arrangement, keyOf, layerOf, type LayerSet } from "../layers/layer-set";
import type { PixelSource } from "../layers/source";
import { engineSetting } from "../settings";
import { cameraFilesOf, stampsOf, stampOf } from "../work/files";
import type { Work } from "../work/history";

type Outcome = { readonly read?: ReadInputs<PixelSource>; readonly problem?: string };

export class PreparedInputs {
  private last?: { readonly key: string; readonly used: PixelSource[]; readonly outcome: Promise<Outcome> };

  constructor(
    private readonly layers: LayerSet,
    private readonly host: () => Host<vscode.Uri, PixelSource>,
  ) {}

  /** The work as the page has it. A file that was registered is shown so, under its own key. */
  async stateOf(
    work: Work<vscode.Uri>,
    { layers, sources, inputs }: Arrangement,
  ): Promise<Pick<PageState, "layers" | "job" | "inputNotices" | "registers">> {
    const { read, problem } = await this.read(work, sources);
    const { task, preset, parameters, strokes } = work;
    const job: PreparedJob<PixelSource> = read
      ? preparedJob(work, read)
      : { task, preset, parameters, strokes, inputs: sources };
    const taken = mapValues(job.inputs, (source, name): Layer => {
      if (!(name in inputs)) return layerOf(source, "input", `${keyOf(source.spec.address)}:${name}`);
      const layer = inputs[name];
      return source.spec.move ? { ...layer, id: source.id, label: `${layer.label} (registered)` } : layer;
    });
    const isBroken = problem !== undefined && Object.values(sources).every(({ known }) => known);
    return {
      layers: layers.map((layer) => Object.values(taken).find(({ key }) => key === layer.key) ?? layer),
      job: { ...job, inputs: taken, engine: engineSetting(), problem },
      inputNotices: Object.values(read ?? {}).flatMap(({ notices = [] }) =>
        notices.map((notice) => notice.replace(NO_REGISTER, "").trim()),
      ),
      registers: isBroken
        ? cameraFilesOf(storage, work).length > 0
        : Object.values(read ?? {}).some(({ registration }) => registration),
    };
  }

  private async read(work: Work<vscode.Uri>, sources: Arrangement["sources"]): Promise<Outcome> {
    const { layers } = this;
    const key = JSON.stringify([
      work.task,
      work.parameters.neighbours,
      mapValues(sources, ({ id }) => id),
      mapValues(work.inputs, ({ cameras }) => cameras),
      await stampsOf(cameraFilesOf(storage, work), (file) => stampOf(storage, file)),
    ]);
    const { last } = this;
    if (last?.key === key && last.used.every((source) => layers.inUse.includes(source))) return last.outcome;
    const used: PixelSource[] = [];
    const codec = editorCodec((spec) => {
      used.push(layers.hold(spec));
      return used[used.length - 1].retain();
    });
    const outcome = withInputs({ ...this.host(), codec }, work, undefined, (read) =>
      Promise.resolve({ read }),
    )
      .catch((error: unknown) => ({ problem: messageOf(error) }))
      .finally(() => this.last?.used === used && layers.holdOnly(used));
    this.last = { key, used, outcome };
    return outcome;
  }
}
