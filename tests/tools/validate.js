// Checks each manifest of a file against Kubernetes' schemas, which finds missing fields and wrong types.
const { readFileSync } = require("node:fs");
const { parseAllDocuments } = require("yaml");

async function main(file) {
  const manifests = parseAllDocuments(readFileSync(file, "utf8")).map((document) => document.toJS());
  for (const manifest of manifests) {
    const { [manifest.kind]: Model } = await import(`kubernetes-models/${manifest.apiVersion}/${manifest.kind}`);
    try {
      new Model(manifest).validate();
    } catch (fault) {
      throw new Error(`${manifest.kind} ${manifest.metadata?.name}: ${fault.message}`);
    }
  }
  console.log(manifests.length);
}

main(process.argv[2]).catch((fault) => {
  console.error(fault.message);
  process.exitCode = 1;
});
