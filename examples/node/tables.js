// Prints each territory's rate, and again whenever it changes, until Ctrl-C:  node tables.js PLAN [--full]
import { randomUUID } from "node:crypto";
import { AvroDeserializer, SerdeType } from "@confluentinc/schemaregistry";
import { kafka, registry } from "./cluster.js";

const [plan, option] = process.argv.slice(2);
if (!plan || (option && option !== "--full")) {
  console.error("usage: node tables.js PLAN [--full]");
  process.exit(2);
}

const deserializer = new AvroDeserializer(registry, SerdeType.VALUE, {});
// A group of its own that commits nothing, since every reader needs every table. Only committed tables are real.
const consumer = kafka.consumer({ groupId: randomUUID(), readUncommitted: false, allowAutoTopicCreation: false });
consumer.on(consumer.events.CRASH, ({ payload }) => {
  console.error(payload.error.message);
  if (!payload.restart) {
    process.exit(1);
  }
});
await consumer.connect();
await consumer.subscribe({ topic: `${plan}.rate-tables`, fromBeginning: true });
await consumer.run({
  autoCommit: false,
  eachMessage: async ({ topic, message }) => {
    const key = String(message.key);
    if (message.value === null) {
      console.log(JSON.stringify({ key, withheld: true }));
      return;
    }
    const table = await deserializer.deserialize(topic, message.value);
    const { version, stage, overall } = table;
    console.log(JSON.stringify(option ? table : { key, version, stage, purePremium: overall.purePremium }));
  },
});
