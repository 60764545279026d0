import { expect } from "vitest";
import { browserTest, openPage } from "../support/browser.js";
import { launch } from "../support/cli.js";

browserTest("the demo's GraphiQL runs the query that it opens with, and asks no other host for anything", async () => {
  const { url } = await launch(["demo", "--port", "0"]);
  const { page, foreignRequests } = await openPage(url);
  await page.locator(".graphiql-query-editor").getByText("A hundred posts").waitFor();
  await page.getByRole("button", { name: /Execute query/ }).click();
  const result = page.locator(".graphiql-response");
  await result.getByText("user-01").first().waitFor();

  expect((await result.innerText()).replace(/\s+/g, " ")).toContain('"title": "A first look at batching"');
  const tabs = await page.locator(".graphiql-tab-button").allInnerTexts();
  expect(tabs).toEqual(["Posts", "Discussions", "AddPost", "Parse"]);
  expect(foreignRequests).toEqual([]);
});
