@drift
Feature: Comments, as the mobile app expects them
  This contract has drifted from the API on purpose, to show what a failure looks like.

  Scenario: Read a comment with its author
    When I GET "/comments/1?_expand=user"
    Then the response should match:
      """
      {
        id: 1,
        postId: Wildcard(Integer),
        userId: Wildcard(Integer),
        text: Wildcard(String),
        likes: Wildcard(String),       // shown beside the heart
        createdAt: Wildcard(DateTime),
        user: {
          id: Wildcard(Integer),
          handle: Wildcard(String),
          name: Wildcard(String),
          email: Wildcard(Email),
          avatar: Wildcard(URL),       // a picture of the author
        },
      }
      """
