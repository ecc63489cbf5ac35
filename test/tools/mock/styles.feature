Feature: Three styles of API

  Scenario: List tasks
    When I GET "/tasks?_start=0&_end=10&_sort=id&_order=ASC"
    Then the response header "X-Total-Count" should match Wildcard(Integer)
    And the response should match:
      """
      Each(Wildcard(Task))
      """

  Scenario: List the tasks that are done
    When I GET "/tasks?done=true"
    Then the response should match:
      """
      Each({ ...Task, done: true })
      """

  Scenario: A task from start to end
    When I POST to "/tasks" with:
      """
      { title: "Sweep", hours: 2, done: false, size: "small" }
      """
    Then the response status should be 201
    And the response should match:
      """
      { ...Task, id: Save("id", Wildcard(Integer)), title: "Sweep", hours: 2, done: false, size: "small" }
      """
    When I PUT to "/tasks/${id}" with:
      """
      { title: "Mop", hours: 3, done: true, size: "large" }
      """
    Then the response should match:
      """
      { id: ${id}, title: "Mop", hours: 3, done: true, size: "large" }
      """
    When I GET "/tasks/${id}"
    Then the response should match:
      """
      Wildcard(Task)
      """
    When I DELETE "/tasks/${id}"
    Then the response should match:
      """
      {}
      """
    When I GET "/tasks/${id}"
    Then the response status should be 404

  Scenario: Hours cannot be negative
    When I POST to "/tasks" with:
      """
      { title: "Sweep", hours: -1, done: false, size: "small" }
      """
    Then the response status should be 422

  Scenario: List customers by cursor
    When I GET "/v1/customers?limit=2"
    Then the response should match:
      """
      { data: Each(Wildcard(Customer)), meta: { has_more: Wildcard(Boolean), next_cursor: Nullable(Save("next", Wildcard(String))) } }
      """
    When I GET "/v1/customers?limit=2&cursor=${next}"
    Then the response at "data" should be Each(Wildcard(Customer))

  Scenario: Add and change a customer
    When I POST to "/v1/customers" with:
      """
      { email: "ada@example.com", plan: "free" }
      """
    Then the response status should be 201
    And the response should match:
      """
      { data: { ...Customer, email: "ada@example.com", plan: "free" } }
      """
    And I save "data.id" as "id"
    When I PATCH "/v1/customers/${id}" with:
      """
      { plan: "pro" }
      """
    Then the response should match:
      """
      { data: { ...Customer, id: ${id}, plan: "pro" } }
      """
    When I GET "/v1/customers/${id}"
    Then the response should match:
      """
      { data: Wildcard(Customer) }
      """

  Scenario: An unknown customer
    When I GET "/v1/customers/00000000-0000-4000-8000-000000000000"
    Then the response status should be 404
    And the response should match:
      """
      { error: { code: "not_found" } }
      """

  Scenario: List articles
    When I GET "/articles?limit=5&offset=0"
    Then the response should match:
      """
      { articles: Each(Wildcard(Article)), articlesCount: Wildcard(Integer) }
      """

  Scenario: Write an article, and a comment on it
    When I POST to "/articles" with:
      """
      { article: { title: "How to train", body: "Slowly" } }
      """
    Then the response status should be 201
    And the response should match:
      """
      { article: { ...Article, title: "How to train", body: "Slowly" } }
      """
    And I save "article.slug" as "slug"
    When I POST to "/articles/${slug}/comments" with:
      """
      { comment: { body: "Thanks" } }
      """
    Then the response should match:
      """
      { comment: { id: Wildcard(Integer), body: "Thanks" } }
      """
    When I GET "/articles/${slug}/comments"
    Then the response should match:
      """
      { comments: Each({ id: Wildcard(Integer), body: Wildcard(String) }) }
      """
    When I GET "/articles/${slug}"
    Then the response should match:
      """
      { article: Wildcard(Article) }
      """

  Scenario: An unknown article
    When I GET "/articles/no-such-article"
    Then the response status should be 404

  Scenario: Sign in
    When I POST to "/login" with:
      """
      { user: "ada", password: "the-right-one" }
      """
    Then the response status should be 204

  Scenario: A wrong password
    When I POST to "/login" with:
      """
      { user: "ada", password: "a-wrong-one" }
      """
    Then the response status should be 401
