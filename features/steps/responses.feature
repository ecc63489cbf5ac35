Feature: Steps that check responses

  Scenario: Parts of a body
    Given the following comments exist:
      | postId | text   |
      | 2      | First  |
      | 2      | Second |
    And the shape "Draft" is:
      """
      { id: Wildcard(Integer), publishedAt: null, ... }
      """
    When I GET "/posts/2?_embed=comments"
    Then the response at "$" should match:
      """
      Wildcard(Draft)
      """
    And the response at "comments" should have 2 items
    And the response at "comments[0]" should include:
      """
      { id: ${comments[0].id}, text: "First" }
      """
    And the response at "$..password" should not exist

  Scenario: One response against another
    When I GET "/posts/1"
    And I save the response as "before"
    And I save "id" as "post"
    And I PATCH "/posts/${post}" with:
      """
      { title: "Hello again", tags: [] }
      """
    Then the response should be the same as "before" ignoring "title", "tags"
    When I PUT "/posts/${post}" with:
      """
      ${before.body}
      """
    Then the response should be the same as "before"

  Scenario: Headers
    When I HEAD "/posts?_limit=1"
    Then the response should be empty
    And the response should arrive within 5000 ms
    And the response header "X-Total-Count" should match Wildcard(Integer, { min: 1 })
    And the response header "ETag" should exist
    And the response header "Set-Cookie" should not exist
    And the response headers should include:
      | Content-Type  | Text("application/json...") |
      | X-Total-Count | 2                           |

  Scenario: Text
    When I GET "/posts.csv"
    Then the response text should match /^id,title$/m
    And the response text should not contain "ada@example.com"
    And the response text should match:
      """
      id,title
      1,"Hello, world"
      ...
      """

  Scenario: A download
    When I GET "/logo.svg"
    Then the response should be the file "files/avatar.svg"

  Scenario: The one match of a filter, and the response before
    When I GET "/users"
    And I save the only "[?@.handle=='grace'].id" as "id"
    And I GET "/users/${id}"
    Then the response at "name" should be ${previous.body[1].name}

  Scenario: A count from a variable
    Given the variable "drafts" is 1
    When I GET "/posts"
    Then the response at "$" should have ${drafts + 1} items
