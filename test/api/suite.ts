// The entry that VS Code calls inside its extension host.
import Mocha from "mocha";

export async function run() {
  const mocha = new Mocha({ timeout: 120_000, color: false });
  // Gives `describe` and `it` to the bundled tests, which Mocha does not load itself.
  mocha.suite.emit("pre-require", globalThis, "extension", mocha);
  await import("./extension");
  const failures = await new Promise<number>((resolve) => mocha.run(resolve));
  if (failures > 0) throw new Error(`${failures} of the API tests failed.`);
}
