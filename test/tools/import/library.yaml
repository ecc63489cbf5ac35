openapi: 3.2.0
info: { title: Library, version: "1" }
security: [{ token: [] }]
paths:
  /authors:
    post:
      summary: Add an author
      tags: [authors]
      requestBody: { content: { application/json: { schema: { $ref: "#/components/schemas/Author" } } } }
      responses:
        201: { $ref: "#/components/responses/Author" }
        401: { description: No token }
        422: { description: A field is wrong }
  /authors/{id}:
    parameters: [{ name: id, in: path, required: true, schema: { type: integer } }]
    get:
      summary: Read an author
      tags: [authors]
      responses: { 200: { $ref: "#/components/responses/Author" }, 404: { description: None } }
    delete: { summary: Remove an author, tags: [authors], responses: { 200: { description: Done } } }
  /books:
    post:
      summary: Add a book
      tags: [books]
      requestBody:
        content:
          application/json:
            schema:
              required: [title, authorId]
              properties: { title: { type: string }, authorId: { type: integer }, notify: { type: string } }
      responses:
        201:
          description: The book
          content: { application/json: { schema: { properties: { id: { type: integer } } } } }
          links: { read: { operationId: readBook, parameters: { shelfmark: "$response.body#/id" } } }
      callbacks:
        shelved:
          "{$request.body#/notify}":
            post:
              requestBody:
                {
                  content:
                    { application/json: { schema: { required: [shelf], properties: { shelf: { type: integer } } } } },
                }
              responses: { 200: { description: Heard } }
  /books/{shelfmark}:
    parameters: [{ name: shelfmark, in: path, required: true, schema: { type: integer } }]
    get: { operationId: readBook, tags: [books], responses: { 200: { description: The book } } }
    delete: { summary: Remove a book, tags: [books], responses: { 200: { description: Done } } }
  /rooms/{room}:
    parameters: [{ name: room, in: path, required: true, schema: { type: string } }]
    get:
      summary: "Read a room.\n\nRooms are built, and not made by the API."
      tags: [rooms]
      responses: { 200: { description: The room } }
    delete: { summary: Close a room, tags: [rooms], responses: { 200: { description: Done } } }
  /sign-in:
    post: { summary: Sign in, tags: [rooms], responses: { 200: { $ref: "#/components/responses/Author" } } }
  /scans:
    get:
      {
        summary: List scans,
        tags: [rooms],
        servers: [{ url: "https://scans.example.com" }],
        responses: { 200: { description: Scans } },
      }
components:
  securitySchemes: { token: { type: http, scheme: bearer } }
  responses:
    Author:
      { description: The author, content: { application/json: { schema: { $ref: "#/components/schemas/Author" } } } }
  schemas:
    Author:
      required: [id, name]
      properties:
        id: { type: integer, readOnly: true }
        name: { type: string, maxLength: 30 }
