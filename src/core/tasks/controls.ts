import type { Job } from "./task";

/** The parameters that the depth tasks share. The last three are absent unless the user set them. */
export interface Controls {
  readonly smoothness: number;
  readonly edgeSensitivity: number;
  readonly trust: number;
  readonly sigmaXy?: number;
  readonly sigmaR?: number;
  readonly iterations?: number;
}

export const controlsOf = (job: Job): Controls => job.parameters as unknown as Controls;

export interface Strengths {
  readonly sigmaXy: number;
  readonly sigmaR: number;
  /** What to multiply every spatial σ by, and every colour σ. */
  readonly wider: number;
  readonly blinder: number;
}

/** A preset has several σ of each kind. The user's controls move the main one, and the others follow. */
export function strengthsOf(job: Job, fittedSigmaXy: number, fittedSigmaR: number): Strengths {
  const controls = controlsOf(job);
  const { sigmaXy = fittedSigmaXy * controls.smoothness, sigmaR = fittedSigmaR / controls.edgeSensitivity } =
    controls;
  return { sigmaXy, sigmaR, wider: sigmaXy / fittedSigmaXy, blinder: sigmaR / fittedSigmaR };
}
