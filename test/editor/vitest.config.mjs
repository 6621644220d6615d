import { defineProject } from "vitest/config";

export default defineProject({ test: { name: "editor", include: ["**/*.test.ts"] } });
