// Writes each task's command and Explorer entry into package.json, from the declarations.
import { readFileSync, writeFileSync } from "node:fs";
import type { Content, TaskDeclaration } from "../src/core/tasks/declaration";
import { TASKS } from "../src/core/tasks/list";

const MENU = "edgewise.file";
const GROUP = "2_tasks";
const MAPS = "pfm|dpt|geometric\\.bin|photometric\\.bin|png|pgm|np[yz]|exr|tiff?";
const PICTURES = "png|jpe?g|bmp|p[gp]m|tiff?|exr|npy";
const EXTENSIONS: Record<Content, string> = {
  depth: MAPS,
  values: MAPS,
  confidence: MAPS,
  flow: "flo|png|np[yz]|exr",
  picture: PICTURES,
  labels: PICTURES,
};

const idOf = ({ name }: TaskDeclaration) => `edgewise.${name}`;

function whereItApplies(task: TaskDeclaration) {
  const starts = task.inputs.filter(({ content }, place) => place === 0 || content === "depth");
  const extensions = new Set(starts.flatMap(({ content }) => EXTENSIONS[content].split("|")));
  return `resourceFilename =~ /\\.(${[...extensions].join("|")})$/i`;
}

/** The manifest's text with the tasks' entries in place of those that it had. */
export function withTasks(text: string) {
  const manifest = JSON.parse(text);
  const { contributes } = manifest;
  const menu: { command: string; group: string }[] = contributes.menus[MENU];
  const old = menu.filter(({ group }) => group.startsWith(GROUP)).map(({ command }) => command);
  const isOther = ({ command }: { command: string }) => !old.includes(command);
  const entries = TASKS.map((task) => ({ command: idOf(task), when: whereItApplies(task) }));
  contributes.commands = [
    ...TASKS.map((task) => ({ command: idOf(task), title: task.title, category: "Edgewise" })),
    ...contributes.commands.filter(isOther),
  ];
  contributes.menus[MENU] = [
    ...entries.map((entry, index) => ({ ...entry, group: `${GROUP}@${index + 1}` })),
    ...menu.filter(isOther),
  ];
  // The first task is the way in, so the palette always has it; with no file open it asks for one.
  contributes.menus.commandPalette = [
    ...entries.slice(1),
    ...contributes.menus.commandPalette.filter(isOther),
  ];
  return `${JSON.stringify(manifest, null, 2)}\n`;
}

if (process.argv.includes("--write"))
  writeFileSync("package.json", withTasks(readFileSync("package.json", "utf8")));
