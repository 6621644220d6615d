export const PRESETS = ["best", "fast", "paper"] as const;
export type Preset = (typeof PRESETS)[number];

/**
 * How a file becomes an input, and what a result is.
 * - depth: one float channel in its own units, NaN where missing
 * - flow: two float channels in pixels, NaN where missing
 * - values: any float channels, NaN where missing
 * - picture: stored samples of any type, up to 32 channels, alpha included
 * - confidence: one channel on any scale, where 0 is no trust
 * - labels: stored samples; each distinct value or colour is a label
 */
export const CONTENTS = ["depth", "flow", "values", "picture", "confidence", "labels"] as const;
export type Content = (typeof CONTENTS)[number];

export interface InputDeclaration {
  /** Also the command-line flag, except for a task's first input, which is positional. */
  readonly name: string;
  readonly label: string;
  readonly help: string;
  readonly content: Content;
  readonly required: boolean;
  /** The task works without it, but worse: the editor asks for it, and a notice says that it is missing. */
  readonly recommended?: boolean;
  /** The presets that cannot do without it, though others can. */
  readonly requiredBy?: readonly Preset[];
  /** The name of an optional input without which this one is of no use. */
  readonly needs?: string;
  /** It shows the whole view at a size and shape of its own, and the task gets it as it is. */
  readonly anySize?: boolean;
}

interface ParameterBase {
  /** In camel case; the command-line flag is its kebab-case form. */
  readonly name: string;
  readonly label: string;
  readonly help: string;
  readonly advanced?: boolean;
  /** It reads the other frames of a sequence, so the panel shows it only for a frame of one. */
  readonly forSequences?: boolean;
  /** The presets that read it; all, if absent. */
  readonly presets?: readonly Preset[];
  /** The name of an optional input without which it does nothing. */
  readonly needs?: string;
}

export interface NumberParameter extends ParameterBase {
  readonly type: "number";
  readonly min: number;
  readonly max: number;
  /** Absent where the task derives it from the input, or where it is required. */
  readonly default?: number;
  readonly required?: boolean;
  readonly integer?: boolean;
  readonly logarithmic?: boolean;
  /** `value` is the unit of the depth input: a slider spans the map's range, not min to max. */
  readonly unit?: "pixels" | "value";
}

export interface BooleanParameter extends ParameterBase {
  readonly type: "boolean";
  readonly default: boolean;
}

export interface ChoiceParameter extends ParameterBase {
  readonly type: "choice";
  readonly choices: readonly string[];
  readonly default: string;
}

export type ParameterDeclaration = NumberParameter | BooleanParameter | ChoiceParameter;
export type ParameterValues = Readonly<Record<string, number | boolean | string | undefined>>;

/** The one description of a task. Commands, sliders, flags, recipes and the reference come from it. */
export interface TaskDeclaration {
  readonly name: string;
  /** As in the command palette. */
  readonly title: string;
  readonly summary: string;
  /** Names the result: `disp0.pfm` gives `disp0.refined.pfm`. */
  readonly suffix: string;
  readonly inputs: readonly InputDeclaration[];
  readonly parameters: readonly ParameterDeclaration[];
  /** A picture or label result has the sample type and channels that suit its first input. */
  readonly output: Content;
  /** Whether brush strokes on the first input steer it. */
  readonly takesStrokes?: boolean;
}
