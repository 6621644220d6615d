import { EdgewiseError } from "../core/errors";

/** Runs `work`, and puts the file's name before the message of any error that is the user's to act on. */
export async function aboutFile<Result>(name: string, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof RangeError && /allocation failed/.test(error.message)) {
      throw new EdgewiseError(
        `${name}: There is not enough memory for this file. Close other programs, or crop it.`,
      );
    }
    // Names from inside a file may hold line breaks or terminal escapes.
    if (error instanceof EdgewiseError) error.message = `${name}: ${error.message.replace(/\p{Cc}/gu, "?")}`;
    throw error;
  }
}
