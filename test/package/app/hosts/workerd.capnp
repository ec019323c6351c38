using Workerd = import "/workerd/workerd.capnp";

const config :Workerd.Config = (
  services = [
    (name = "old", worker = (compatibilityDate = "2024-01-01", modules = .modules)),
    (name = "new", worker = (compatibilityDate = "2025-05-05", modules = .modules)),
  ],
);

const modules :List(Workerd.Worker.Module) = [(name = "worker", esModule = embed "../out/worker.mjs")];
