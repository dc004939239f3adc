// Publishes events, one JSON object a line:  node publish.js PLAN exposures|claims < events.jsonl
import { isUtf8 } from "node:buffer";
import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { AvroSerializer, SerdeType } from "@confluentinc/schemaregistry";
import kafkajs from "kafkajs";
import { kafka, registry } from "./cluster.js";

const DATES = new Set(["start", "end", "lossDate", "reportDate", "valuedAt"]);
const DAY_MS = 86_400_000;
const BATCH = 1000;

const [plan, kind] = process.argv.slice(2);
if (kind !== "exposures" && kind !== "claims") {
  console.error("usage: node publish.js PLAN exposures|claims < events.jsonl");
  process.exit(2);
}
const topic = `${plan}.${kind}`;

// Write with the schema that this program was made for. The subject's latest may be an older producer's.
const schemaFile = `../../schemas/src/main/avro/${kind === "claims" ? "claim" : "exposure"}.avsc`;
const schema = await readFile(new URL(schemaFile, import.meta.url), "utf8");
const useSchemaId = await registry.register(`${topic}-value`, { schema });
const serializer = new AvroSerializer(registry, SerdeType.VALUE, { useSchemaId });

/** @type {{ fields: { name: string }[] }} */
const { fields } = JSON.parse(schema);

/**
 * Avro counts a date in days since 1970.
 * @param {string} date
 * @returns {number}
 */
function toDays(date) {
  const time = new Date(date);
  // JavaScript would take 30 February for a day in March.
  if (time.toJSON() !== `${date}T00:00:00.000Z`) {
    throw new Error(`${JSON.stringify(date)} is not a date such as 2024-12-31`);
  }
  return time.getTime() / DAY_MS;
}

/**
 * @param {string} line
 * @returns {Promise<import("kafkajs").Message>}
 */
async function toMessage(line) {
  const event = JSON.parse(line);
  for (const [name, value] of Object.entries(event)) {
    // The serializer would drop a misspelt field without a word.
    if (!fields.some((field) => field.name === name)) {
      throw new Error(`${kind} have no field ${JSON.stringify(name)}`);
    }
    if (DATES.has(name) && value !== null) {
      event[name] = toDays(value);
    }
  }
  // Any key will do, or none: results do not depend on it.
  return { key: event.policy, value: await serializer.serialize(topic, event) };
}

const input = await buffer(process.stdin);
if (!isUtf8(input)) {
  console.error("Nothing was published. The input is not UTF-8.");
  process.exit(2);
}
const messages = [];
for (const [index, line] of new TextDecoder().decode(input).split("\n").entries()) {
  try {
    if (line.trim()) {
      messages.push(await toMessage(line));
    }
  } catch (error) {
    console.error(`Nothing was published. Line ${index + 1}: ${error instanceof Error ? error.message : error}`);
    process.exit(2);
  }
}

// A retry may send an event twice, which changes nothing.
const producer = kafka.producer({
  allowAutoTopicCreation: false,
  createPartitioner: kafkajs.Partitioners.DefaultPartitioner,
});
await producer.connect();
for (let sent = 0; sent < messages.length; sent += BATCH) {
  await producer.send({ topic, messages: messages.slice(sent, sent + BATCH) });
}
await producer.disconnect();
console.log(`Published ${messages.length} to ${topic}`);
