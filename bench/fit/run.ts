// npm run fit -- MODEL [ROUNDS] [PATTERN]: improves a table of settings in place, or those that match PATTERN.
import { readFileSync, writeFileSync } from "node:fs";
import { settingsAt, type Tuning } from "../../src/core/solver/tuning";
import { openCpuEngine } from "../../src/engines/cpu/engine";
import { seededRandom } from "../accuracy/degrade";
import { geometricMean, mean } from "../accuracy/measures";
import { improve } from "./descent";
import { type Example, exampleOf } from "./examples";
import { HELD_OUT } from "./held-out";
import { type Figures, figuresOf } from "./loss";
import { MODELS } from "./models";

const ROUNDS_BETWEEN_REPORTS = 6;

async function main([name, roundsText = "12", pattern = ""]: string[]): Promise<void> {
  const model = MODELS[name];
  if (!model) throw new Error(`Name a model: ${Object.keys(MODELS).join(", ")}.`);
  const file = `src/core/tasks/${model.file}`;
  const own = JSON.parse(readFileSync(file, "utf8")) as Tuning;
  const names = Object.keys(own).filter((setting) => new RegExp(pattern).test(setting));
  const engine = openCpuEngine();
  let tuning = own;
  const measure: typeof model.measure = (job) => {
    const measured = model.measure(job);
    tuning = { ...measured.tuning, ...own };
    return measured;
  };
  const groups = (await model.groups()).map((group) => ({
    name: group.name,
    examples: group.cases.map((one) => exampleOf(engine, measure, model.preset, one, group.weight)),
  }));

  const wholes = new Map<Example, Figures>();
  async function report(): Promise<void> {
    for (const { name, examples } of groups) {
      for (const example of examples) {
        const patch = example.patch();
        wholes.set(example, figuresOf(await patch.solve(settingsAt(tuning, example.measures)), patch.truth));
      }
      const all = examples.map((example) => wholes.get(example) as Figures);
      const rmse = all.map(({ mse }) => Math.sqrt(mse));
      const means = [mean(all.map(({ mae }) => mae)), mean(rmse), geometricMean(rmse)].map((value) =>
        value.toFixed(3),
      );
      console.log(
        `${name}: MAE ${means[0]}, RMSE ${means[1]}, geometric ${means[2]}:`,
        ...rmse.map((value) => value.toFixed(2)),
      );
    }
  }

  const rounds = Number(roundsText);
  const random = seededRandom(rounds);
  const fittedOn = groups
    .flatMap(({ examples }) => examples)
    .filter((example) => !HELD_OUT.includes(example.name));
  for (let round = 0; round < rounds; round++) {
    if (round % ROUNDS_BETWEEN_REPORTS === 0) await report();
    // A light example is drawn now and then at full weight, which costs less than always at its own.
    const samples = fittedOn
      .filter(({ weight }) => random() < weight * 1.3)
      .map((example) => ({
        example: { ...example, weight: Math.max(example.weight, 1 / 1.3) },
        patch: example.patch(model.patch?.(example.size, random)),
        whole: wholes.get(example) as Figures,
      }));
    const rate = Math.min(1, 0.25 + 1.2 * (1 - (round + 1) / rounds)) * (model.patch ? 0.7 : 1);
    const step = await improve(tuning, { samples, names, priorities: model.priorities, rate, random });
    tuning = step.tuning;
    writeFileSync(
      file,
      JSON.stringify(Object.fromEntries(Object.keys(own).map((key) => [key, tuning[key]]))).replace(
        "{",
        "{\n",
      ),
    );
    console.log(`round ${round + 1}: ${(100 * step.gain).toFixed(2)} % on its samples`);
  }
  await report();
}

void main(process.argv.slice(2));
