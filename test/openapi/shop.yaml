openapi: 3.0.3
info: { title: Shop, version: "1" }
servers:
  - url: https://{region}.shop.example/v1
    variables: { region: { default: eu } }
security: [{ bearerAuth: [] }]
tags:
  - { name: orders, description: What customers have bought. }
paths:
  /orders:
    get:
      tags: [orders]
      summary: List orders.
      parameters:
        - {
            name: state,
            in: query,
            required: true,
            description: Which to list,
            schema: { type: array, minItems: 2, uniqueItems: true, items: { enum: [open, paid] } },
          }
        - { name: page, in: query, schema: { type: integer } }
      responses:
        200:
          description: The orders
          headers:
            X-Total: { required: true, schema: { type: integer, minimum: 0 } }
          content:
            application/json:
              schema: { type: array, items: { $ref: "#/components/schemas/order" } }
    post:
      tags: [orders]
      summary: Place an order
      description: The card is charged at once.
      requestBody:
        content:
          application/json:
            schema: { $ref: "#/components/schemas/order" }
      responses:
        201:
          description: Placed
          content:
            application/json:
              schema: { $ref: "#/components/schemas/order" }
        4XX:
          description: Refused
          content:
            application/problem+json:
              schema: { required: [title], properties: { title: { type: string } } }
  /orders/{id}:
    parameters:
      - { name: id, in: path, required: true, schema: { type: integer, format: int64 }, example: 9007199254740993 }
    get:
      tags: [orders]
      operationId: readOrder
      responses:
        200:
          description: The order
          content:
            application/json:
              schema: { $ref: "#/components/schemas/order" }
    delete:
      tags: [orders]
      summary: Cancel an order
      responses:
        204: { description: Cancelled }
  /receipts:
    post:
      summary: Send in a receipt
      security: [{ shopKey: [] }]
      requestBody:
        content:
          multipart/form-data:
            schema:
              required: [scan, note]
              properties:
                scan: { type: string, format: binary }
                note: { type: string, example: Lunch }
      responses:
        200:
          description: Thanks
          content:
            text/plain: { schema: { type: string, pattern: ^Thanks } }
components:
  securitySchemes:
    bearerAuth: { type: http, scheme: bearer }
    shopKey: { type: apiKey, in: query, name: k }
  schemas:
    order:
      description: One purchase.
      type: object
      required: [id, total, pin, payment]
      properties:
        id: { type: integer, format: int64, readOnly: true }
        total: { type: number, minimum: 1, multipleOf: 0.25, description: In euros }
        pin: { type: string, pattern: '^\d{4}$', writeOnly: true }
        paidAt: { type: string, format: date-time, nullable: true }
        payment:
          oneOf:
            - $ref: "#/components/schemas/Card"
            - $ref: "#/components/schemas/Invoice"
    Card:
      type: object
      additionalProperties: false
      required: [by, last4]
      properties:
        by: { enum: [card] }
        last4: { type: string, minLength: 4, example: "4242" }
    Invoice:
      type: object
      required: [by, days]
      properties:
        by: { enum: [invoice] }
        days: { type: integer }
