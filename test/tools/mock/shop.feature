Feature: A shop

  Scenario: A cart from start to end
    When I POST to "/carts" with:
      """
      { owner: "Ada", tags: ["gift"] }
      """
    Then the response status should be 201
    And the response should match:
      """
      { id: Save("cart", Wildcard(UUID)), owner: "Ada", tags: ["gift"], note: Wildcard(String), items: [] }
      """
    And the response header "Location" should be "/carts/${cart}"
    When I GET "/carts/${cart}"
    Then the response should match:
      """
      { id: ${cart}, owner: "Ada", tags: ["gift"], note: Wildcard(String), items: [] }
      """
    When I POST to "/carts/${cart}/items" with:
      """
      { sku: "PEN-1", quantity: 1 }
      """
    Then the response status should be 201
    And I save "id" as "item"
    When I GET "/carts/${cart}"
    Then the response should include:
      """
      { id: ${cart}, items: [{ id: ${item}, sku: "PEN-1", quantity: 1, position: 1 }] }
      """
    When I DELETE "/carts/${cart}"
    Then the response status should be 204
    And the response should be empty
    When I GET "/carts/${cart}"
    Then the response status should be 404
    And the response should match:
      """
      { error: "No cart ${cart}" }
      """

  Scenario: One of two notes is removed
    When I POST to "/notes" with:
      """
      { text: "First" }
      """
    And I save "data.id" as "first"
    Then the response at "data.text" should be Wildcard(String)
    When I POST to "/notes" with:
      """
      { text: "Second" }
      """
    And I save "data.id" as "second"
    And I DELETE "/notes/${first}"
    And I GET "/notes/${second}"
    And I GET "/notes/${first}"
    Then the response status should be 404

  Scenario: Add a product
    Given I use the bearer token "written-token"
    When I POST to "/products" with:
      """
      { name: "Pen", price: 10 }
      """
    Then the full response should match:
      """
      201 Created
      Content-Type: application/json; charset=utf-8
      X-Stock: 9007199254740993

      { id: Wildcard(Integer), name: "Pen", price: 10, stock: 9007199254740993, label: "Buy Pen now" }
      """

  Scenario: A product needs a name
    Given I use the bearer token "written-token"
    When I POST to "/products" with:
      """
      { name: "", price: 3 }
      """
    Then the response status should be 422
    And the response at "errors[*].field" should be ["name"]

  Scenario: A body must be JSON
    Given I use the bearer token "written-token"
    And the raw request body is:
      """
      {"name":
      """
    When I POST to "/products"
    Then the response status should be 400

  Scenario: A visitor cannot add a product
    When I POST to "/products" with:
      """
      { name: "Ink", price: 4 }
      """
    Then the response status should be 401
    And the response header "WWW-Authenticate" should exist

  Scenario: Read a product
    When I GET "/products/7"
    Then the response should match:
      """
      { id: 7, sku: Wildcard(Sku), maker: { id: 7 }, link: "/products/7", secretNote: Optional(Wildcard(String)) }
      """
    And the response at "$..secretNote" should not exist

  Scenario: No such product
    When I GET "/products/999"
    Then the response status should be 404

  Scenario: An admin removes a product
    When I DELETE "/products/7" with an admin session
    Then the response status should be 204

  Scenario: Read a product again
    When I GET "/products/7"
    Then the response at "maker" should exist

  Scenario: A removed product is gone
    When I DELETE "/products/7" with an admin session
    And I GET "/products/7"
    Then the response status should be 404

  Scenario: A clerk cannot remove a product
    When I DELETE "/products/7" with a clerk session
    Then the response status should be 403

  Scenario: Signing in
    When I POST to "/login" with:
      """
      { user: "admin", password: "${env.SHOP_PASSWORD}" }
      """
    Then the response cookie "sid" should be Wildcard(String)

  Scenario: Search
    When I GET "/products?q=pen&limit=3"
    Then the response should match:
      """
      { query: "pen", total: Save("total", Wildcard(Integer)), found: Each(Wildcard(Object)), ... }
      """
    And the response at "found" should have ${total} items
    And the response at "found[*].price" should be Each(Wildcard(Number), { sortedBy: "$", order: "desc" })
    And the response text should not contain "${env.SHOP_PASSWORD}"

  Scenario: Caching
    When I GET "/catalog"
    Then the response text should contain "<h1>Catalog</h1>"
    And the response header "Content-Encoding" should be "gzip"
    And I save the response header "ETag" as "version"
    Given the request header "If-None-Match" is "${version}"
    When I GET "/catalog"
    Then the response status should be 304

  Scenario: A name is taken once
    Given the variable "email" is "user-${random.uuid}@example.com"
    And the request body is:
      """
      { email: ${email} }
      """
    When I POST to "/users"
    Then the response at "email" should be ${email}
    When I GET "${response.body.links.self}"
    Then the response at "email" should be ${email}
    When I POST to "/users" with:
      """
      { email: ${email} }
      """
    Then the response status should be 409

  Scenario: Three tries
    When I GET "/jobs/1"
    Then the response at "state" should be "queued"
    When I GET "/jobs/1"
    Then the response at "state" should be "running"
    When I GET "/jobs/1"
    Then the response status should be 429 Slow Down

  Scenario: The shop's name
    When I send the GraphQL query to "/graphql":
      """
      { shop { name } }
      """
    Then the response at "data.shop.name" should be "Paper & Ink"

  Scenario: Größe
    When I GET "/sizes"
    Then the response at "$" should be ["S", "M"]

  Scenario: No sizes
    When I GET "/sizes"
    Then the response at "$" should be []

  Scenario: An empty shop
    Given the shop is empty
    When I GET "/stock"
    Then the response at "count" should be 0

  Scenario: The settings
    When I GET "/settings"
    Then the response at "key" should be "${env.SHOP_PASSWORD}"

  Scenario: A lucky number
    When I GET "/lucky"
    Then the response at "number" should be Wildcard(Lucky)
