Feature: Templates for times, tokens and values that agree

  Scenario: A new comment is dated now, and takes the next id
    Given I have a user session
    When I GET "/comments/2"
    And I save "id" as "last"
    And I POST to "/comments" with:
      """
      { :postId => 1, text: "Closes on ${today + 7 days}" }
      """
    Then the response should include:
      """
      {
        id: ${last + 1},
        text: Save("closing", /^Closes on (.+)/, { group: 1 }),
        createdAt: Wildcard(DateTime, { min: ${now - 5 minutes}, max: ${now} }),
      }
      """
    When I GET "/comments/${last + 1}"
    Then the response at "text" should be "Closes on ${closing}"
    And the response at "createdAt" should be Wildcard(DateTime, { max: ${closing}, loose: true })

  Scenario: Encoded text comes back as it was sent
    Given I have a user session
    When I POST to "/comments" with:
      """
      { postId: 1, text: Base64("Grüße"), pass: "eyJhbGciOiJub25lIn0.eyJzdWIiOjEwMX0." }
      """
    Then the response should include:
      """
      { text: AllOf("R3LDvMOfZQ==", Base64(/^Grü/)), pass: Jwt({ sub: 101 }) }
      """

  Scenario: Each comment comes with its own author, in the order of their names
    When I GET "/comments?_expand=user&_sort=id&_order=desc"
    Then the response should include:
      """
      Each(
        { userId: Same("authors"), user: { id: Save("authors"), role: Not("guest") } },
        { sortedBy: "user.name", uniqueBy: "user.email" },
      )
      """
    And the response at "$" should be Each(Not({ user: { role: "guest" } }))

  Scenario: A header is read in any case
    When I GET "/posts/1"
    And I save the response as "first"
    And I GET "/posts/1"
    Then the response header "ETag" should be "${first.headers.ETag}"
