Feature: Steps that send requests

  Background:
    Given I have a user session

  Scenario: A body with variables
    Given the variable "post" is 2
    And the variables are:
      | greeting | She said "hello" |
    And the request body is:
      """
      { postId: ${post}, text: "${greeting}" }
      """
    When I POST to "/comments"
    And I follow the Location header
    Then the response should include:
      """
      { postId: 2, text: 'She said "hello"' }
      """

  Scenario: A raw body
    Given the raw request body is:
      """
      {"postId": 1, "text": "${nothing} is filled in"}
      """
    When I POST to "/comments"
    Then the response at "text" should be "$${nothing} is filled in"

  Scenario: A body and a template from files
    Given the request body is the file "files/new-comment.json5"
    When I POST to "/comments"
    Then the response should match the file "files/saved-comment.json5"

  Scenario: An upload
    Given the file "files/avatar.svg" is attached as "picture"
    And the form fields are:
      | caption | At my desk |
    When I PUT "/me/avatar"
    Then the response should match:
      """
      { name: "avatar.svg", type: "image/svg+xml", size: Wildcard(Integer), caption: "At my desk" }
      """

  Scenario: An upload with a type of its own
    Given the file "files/avatar.svg" is attached as "picture" with type "text/xml"
    When I PUT "/me/avatar"
    Then the response at "type" should be "text/xml"

  Scenario: A request and its response, as on the wire
    When I send the request:
      """
      PATCH /posts/2
      Content-Type: application/json

      {"title": "Nearly done"}
      """
    Then the full response should match:
      """
      200 OK
      Content-Type: application/json; charset=utf-8

      { id: 2, title: "Nearly done", ... }
      """

  Scenario: GraphQL
    Given the GraphQL variables are:
      | id | 1 |
    When I send the GraphQL query to "/graphql":
      """
      query ($id: Int!) { post(id: $id) { title } }
      """
    Then the response should have the following post:
      """
      { title: "Hello, world" }
      """

  Scenario: Waiting for a job, and following a link
    When I POST to "/exports"
    And I save the response header "Location" as "job"
    And I poll "${job}" for up to 5 seconds
    Then the response at "state" should be "done"
    When I follow the link at "file"
    Then the response text should contain "Hello, world"

  Scenario: Polling at a chosen pace
    When I POST to "/exports"
    And I poll "${response.headers.location}" for up to 5 seconds every 0.05 seconds
    Then the response at "file" should exist

  Scenario: Retrying any request, after a pause
    When I POST to "/exports"
    And I save the response header "Location" as "job"
    Given the next request waits 0.05 seconds
    And the next request is retried for up to 5 seconds every 0.05 seconds
    When I GET "${job}"
    Then the response at "state" should be "done"
    Given the next request is retried for up to 5 seconds
    When I PATCH "/posts/2" with:
      """
      { title: "Done" }
      """
    Then the response at "title" should be "Done"

  Scenario: The next page
    When I GET "/comments?_page=1&_limit=1"
    And I follow the Link header to "next"
    Then the response at "[0].id" should be 2

  Scenario: A form with a JSON part
    Given the form part "meta" is:
      """
      { title: "With a picture" }
      """
    And the file "files/avatar.svg" is attached as "picture"
    When I POST to "/drafts"
    Then the response should match:
      """
      { title: "With a picture", picture: "avatar.svg" }
      """

  Scenario: The start of an endless stream
    Given only the first 2 events are read
    When I GET "/activity"
    Then the response should match:
      """
      [
        { event: "like", id: "1", data: { likes: 1 } },
        { event: "like", id: "2", data: { likes: 2 } },
      ]
      """
