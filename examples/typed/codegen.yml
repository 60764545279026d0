# Not *.graphql, which Sheaf would read as part of the project.
schema: client-schema.gql
generates:
  generated.ts:
    plugins:
      - typescript
      - typescript-resolvers
    config:
      useTypeImports: true
      contextType: sheaf-gateway#Context
      mappers:
        Post: ./rows.ts#PostRow
