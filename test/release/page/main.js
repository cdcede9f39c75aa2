import { useWebAssembly } from "bitloom";
import { tour } from "../tour.js";

const path = { instances: false, violations: 0 };
document.addEventListener("securitypolicyviolation", () => path.violations++);
WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
  construct(Instance, args) {
    path.instances = true;
    return new Instance(...args);
  },
});

useWebAssembly(location.search !== "?javascript");
const report = await tour();
// A violation is reported in a task of its own.
setTimeout(() => console.log(JSON.stringify({ ...path, report })), 100);
