import { EdgewiseError } from "../errors";

export function unfinished(): never {
  throw new EdgewiseError("This task has no solver yet.");
}
