import { SchemaRegistryClient } from "@confluentinc/schemaregistry";
import kafkajs from "kafkajs";

// The defaults are those of `ratestream up`.
export const kafka = new kafkajs.Kafka({
  brokers: (process.env.BOOTSTRAP ?? "127.0.0.1:9092").split(","),
  logLevel: kafkajs.logLevel.NOTHING,
});

export const registry = new SchemaRegistryClient({
  baseURLs: [process.env.REGISTRY ?? "http://127.0.0.1:8080/registry"],
});
