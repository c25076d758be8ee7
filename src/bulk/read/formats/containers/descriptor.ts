import type { Reporter } from "../../reporter.js";
import { type Descriptor, fieldsNamed } from "../descriptor.js";
import { CriWrapper } from "./cri.js";
import { DockerWrapper } from "./docker.js";
import { ContainerGrammar } from "./index.js";
import { CONTAINER_FIELDS, type Wrapper } from "./wrapper.js";

function wrappedBy(Runtime: new (reporter: Reporter) => Wrapper): Descriptor {
  return {
    reads: "log",
    fields: () => fieldsNamed(CONTAINER_FIELDS),
    open: ({ lines, reporter, wanted, keepsLines }) =>
      new ContainerGrammar(new Runtime(reporter), lines, reporter, wanted, keepsLines),
  };
}

export const cri = /* @__PURE__ */ wrappedBy(CriWrapper);
export const docker = /* @__PURE__ */ wrappedBy(DockerWrapper);
