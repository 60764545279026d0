import { type DocumentNode, type FragmentDefinitionNode, Kind, separateOperations } from "graphql";

/** Each operation of some files as a document of its own, with the fragments that it needs from any of them. */
export function separate(files: readonly DocumentNode[]): DocumentNode[] {
  const everywhere = files.flatMap(fragmentsOf);
  return files.flatMap((file) => {
    // Where two files have a fragment of one name, each uses its own.
    const fragments = new Map([...everywhere, ...fragmentsOf(file)].map((node) => [node.name.value, node]));
    const sorted = [...fragments.keys()].sort().flatMap((name) => fragments.get(name) ?? []);
    const operations = file.definitions.filter(({ kind }) => kind === Kind.OPERATION_DEFINITION);
    return operations.flatMap((operation) =>
      Object.values(separateOperations({ kind: Kind.DOCUMENT, definitions: [operation, ...sorted] })),
    );
  });
}

function fragmentsOf({ definitions }: DocumentNode): FragmentDefinitionNode[] {
  return definitions.filter((node) => node.kind === Kind.FRAGMENT_DEFINITION);
}
