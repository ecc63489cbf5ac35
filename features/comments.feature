Feature: Comments
  Anyone can read the comments on a post. Writing or removing one needs a **signed-in user**.

  Background:
    Given the following comment exists:
      | id   | 7                  |
      | text | "Looks good to me" |

  Scenario: Read one comment
    When I GET "/comments/7"
    Then the response status should be 200
    And the response should match:
      """
      {
        id: 7,
        postId: Wildcard(Integer),            // the post that it is about
        userId: Wildcard(Integer),            // who wrote it
        text: "Looks good to me",
        likes: Wildcard(Integer, { min: 0 }),
        createdAt: Wildcard(DateTime),        // when it was first saved
      }
      """

  Scenario: List the comments on a post, oldest first
    When I GET "/posts/1/comments"
    Then the response should match:
      """
      Each(Wildcard(Comment), { uniqueBy: "id", sortedBy: "createdAt" })
      """

  Scenario: Write a comment
    When I POST to "/comments" with a user session and:
      """
      { postId: 1, text: "Well put" }
      """
    Then the response status should be 201 Created
    And the response should match:
      """
      { ...Comment, text: "Well put", likes: 0 }
      """

  Scenario: A visitor cannot write a comment
    When I POST to "/comments" with:
      """
      { postId: 1, text: "Buy my book" }
      """
    Then the response status should be 401
    And the response should match:
      """
      { error: "Sign in first" }
      """

  Scenario: A removed comment is gone
    When I DELETE "/comments/${comment.id}" with an admin session
    And I GET "/comments/${comment.id}"
    Then the response status should be 404 Not Found

  Scenario: Version 2 wraps a comment in an envelope
    When I GET "/v2/comments/7" with a user session
    Then the response should have the following comment:
      """
      { ...Comment, id: 7, text: "Looks good to me" }
      """
