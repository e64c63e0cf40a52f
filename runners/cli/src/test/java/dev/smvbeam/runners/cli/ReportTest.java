package dev.smvbeam.runners.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.options.WaitForSelectorState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  private static final String MARKUP = "</script><img src=x onerror=alert(1)><!--";

  @TempDir Path dir;

  /** Fails if the page logs an error, opens a dialog, or asks for anything but itself. */
  private static void inBrowser(Path report, Consumer<Page> visit) {
    Optional<Path> chromium =
        Stream.of(
                "/usr/bin/chromium",
                "/usr/bin/chromium-browser",
                "/usr/bin/google-chrome",
                System.getenv("SMV_BROWSER"))
            .filter(Objects::nonNull)
            .map(Path::of)
            .filter(Files::isExecutable)
            .reduce((first, last) -> last);
    if (chromium.isEmpty()) {
      System.out.println(
          "Skipping the report's browser test: install Chromium, or set SMV_BROWSER.");
    }
    assumeTrue(chromium.isPresent(), "There is no Chromium");
    List<String> incidents = new ArrayList<>();
    try (Playwright playwright =
            Playwright.create(
                new Playwright.CreateOptions()
                    .setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
        Browser browser =
            playwright
                .chromium()
                .launch(
                    new BrowserType.LaunchOptions()
                        .setExecutablePath(chromium.get())
                        .setChromiumSandbox(!System.getProperty("user.name").equals("root"))
                        .setArgs(List.of("--disable-background-networking")))) {
      Page page = browser.newPage();
      page.onConsoleMessage(message -> incidents.add(message.text()));
      page.onPageError(incidents::add);
      page.onDialog(dialog -> incidents.add(dialog.message()));
      page.onRequest(request -> incidents.add(request.url()));
      page.navigate(report.toUri().toString());
      try {
        visit.accept(page);
      } finally {
        assertThat(incidents).containsExactly(report.toUri().toString());
      }
    }
  }

  private static List<String> texts(Page page, String selector) {
    page.waitForSelector(
        selector, new Page.WaitForSelectorOptions().setState(WaitForSelectorState.ATTACHED));
    return page.locator(selector).allTextContents();
  }

  @Test
  void theRetailReportLeadsToAReject() {
    TestApp app = TestApp.copyOf("retail", dir);
    app.run().succeeds();
    app.smv("report").succeeds();
    inBrowser(
        dir.resolve("data/output/report.html"),
        page -> {
          assertThat(page.locator(".node").count()).isEqualTo(10);
          assertThat(texts(page, "text.stage"))
              .containsExactlyInAnyOrder("retail.input", "retail.etl");
          page.click(".node[aria-label^='Sales,']");
          assertThat(texts(page, ".reject")).hasSizeGreaterThanOrEqualTo(6);
          assertThat(texts(page, ".reject mark"))
              .isNotEmpty()
              .allSatisfy(cell -> assertThat(cell).isNotBlank());
          assertThat(texts(page, ".node.downstream title"))
              .contains("retail.etl.SaleLines")
              .doesNotContain("retail.input.Stores");

          page.keyboard().press("ArrowRight");
          page.keyboard().press("Enter");
          assertThat(texts(page, ".node.selected[aria-label^='SaleLines'] text"))
              .contains("SaleLines");
          page.keyboard().press("/");
          page.keyboard().type("monthly");
          page.waitForSelector("h2:has-text('found')");
          page.keyboard().press("Enter");
          page.waitForSelector("h2:has-text('MonthlyRevenue')");
          assertThat(page.locator(".chart .bar").count()).isPositive();
          page.check("#focus");
          assertThat(page.locator(".node").count())
              .isEqualTo(page.locator(".node.upstream, .node.downstream").count() + 1);
        });
  }

  @Test
  void aColumnIsFollowedThroughTheGraph() {
    TestApp app = TestApp.copyOf("retail", dir);
    app.run().succeeds();
    app.edit("data/input/sales/2024-05.csv", "\n", "\r\n").run().succeeds();
    app.smv("report").succeeds();
    inBrowser(
        dir.resolve("data/output/report.html"),
        page -> {
          page.click(".node[aria-label^='SaleLines,']");
          assertThat(texts(page, ".plan"))
              .singleElement()
              .asString()
              .contains("BroadcastJoin", "Scan retail.input.Sales");
          assertThat(page.locator(".plot circle").count()).isEqualTo(6);
          photograph(page, "dataset");
          page.click("a.column:text-is('amount')");
          assertThat(texts(page, ".steps.upstream a"))
              .containsExactlyInAnyOrder("Sales.qty", "Sales.discount", "Products.price");
          assertThat(texts(page, ".node.upstream .note"))
              .containsExactlyInAnyOrder("discount, qty", "price");
          assertThat(texts(page, ".node.dim text:not(.note)"))
              .containsExactlyInAnyOrder("Stores", "BestSellers");
          assertThat(page.locator(".edge.upstream").count()).isEqualTo(2);
          photograph(page, "column");
          page.click(".steps.downstream a:text-is('MonthlyRevenue.revenue')");
          page.waitForSelector("h2:text-is('MonthlyRevenue.revenue')");
          assertThat(texts(page, "#details code")).contains("sum(amount)");
          assertThat(page.locator(".edge.upstream").count()).isEqualTo(3);
          page.click(".node[aria-label^='Sales,']");
          page.waitForSelector("p:has-text('Of its records')");
          assertThat(texts(page, ".card:not(.reject) h4")).contains("qty");
          assertThat(texts(page, ".node .note")).contains("8 rows");
        });
  }

  /** Leaves pictures in {@code target/screenshots}, for people to look at. */
  private static void photograph(Page page, String name) {
    for (String theme : List.of("light", "dark")) {
      page.screenshot(
          new Page.ScreenshotOptions()
              .setPath(
                  Smv.CHECKOUT.resolve(
                      "runners/cli/target/screenshots/" + name + "-" + theme + ".png")));
      page.click("#theme");
    }
  }

  @Test
  void aCrashedJobIsFailedUntilItsCauseIsGone() {
    TestApp app =
        TestApp.in(dir)
            .input("Raw", "k:String", "k\nsecret\n", "")
            .module("Cast", "Raw", "rows.apply(select(col(\"k\").cast(\"Long\").as(\"n\")))", "");
    app.run().exits(1);
    app.smv("report").succeeds();
    inBrowser(
        dir.resolve("data/output/report.html"),
        page -> {
          page.click(".node.failed");
          assertThat(texts(page, ".why.failed"))
              .singleElement()
              .asString()
              .contains("shop.Cast", "secret");
        });
    app.smv("report", "--no-samples").succeeds();
    assertThat(dataOf(app)).contains("ended with an error").doesNotContain("secret");
    app.file("data/input/Raw.csv", "k\n1\n").smv("report").succeeds();
    assertThat(dataOf(app)).doesNotContain("\"failed\"");
    assertThat(dir.resolve("data/history/shop.Cast.crash")).exists();
    app.run().succeeds();
    assertThat(dir.resolve("data/history/shop.Cast.crash")).doesNotExist();
  }

  private TestApp withMarkup() {
    TestApp app =
        TestApp.in(dir)
            .input(
                "Raw",
                "`<b>k</b>`:String;n:Long",
                "<b>k</b>,n\n" + MARKUP + ",73519\nsecret,secret\nprivate,-8642\n",
                "public String description() { return \""
                    + MARKUP.replace("img", "svg")
                    + "\"; }"
                    + "public Dqm dqm() { return Dqm.create().withPolicy(Policy.failParserCount(2)).withRule(Rule.of(\"positive\", col(\"n\").gt(0))); }")
            .module("Copy", "Raw", "rows", "")
            .module("Edited", "Copy", "rows", "")
            .module(
                "Strict",
                "Copy",
                "rows",
                "public Dqm dqm() { return Dqm.create().withRule(Rule.of(\"small\", col(\"n\").lt(9)).failOn(Threshold.any())); }");
    app.run().exits(1, "smv rejects shop.Strict");
    return app.editClass("Edited", "return rows", "return rows.apply(select(\"n\"))");
  }

  @Test
  void markupStaysTextAndStatesSayWhy() {
    Path report = dir.resolve("r.html");
    withMarkup().smv("report", "-o", report).succeeds();
    inBrowser(
        report,
        page -> {
          assertThat(texts(page, ".node.failed title"))
              .singleElement()
              .asString()
              .contains("Strict", "broke the rule small");
          assertThat(texts(page, ".node.stale title"))
              .singleElement()
              .asString()
              .contains("class shop.Edited changed");
          page.click(".node[aria-label^='Raw,']");
          assertThat(texts(page, ".reject mark")).containsExactly("secret", "\"n\":-8642");
          assertThat(page.innerHTML(".reject pre")).isEqualTo("secret,<mark>secret</mark>");
          page.click(".node[aria-label^='Copy,']");
          assertThat(texts(page, ".chart td")).contains(MARKUP);
          assertThat(page.locator("img, b, #details svg").count()).isZero();
        });
  }

  @Test
  void withoutSamplesNoCellIsInTheFileAndAMissingInputIsNoObstacle() throws IOException {
    TestApp app = withMarkup();
    List<String> cells = List.of("img src", "73519", "secret", "8642", "private,");
    app.smv("report").succeeds();
    assertThat(dataOf(app)).contains(cells.subList(0, 4));
    app.smv("report", "--no-samples").succeeds();
    assertThat(dataOf(app)).doesNotContain(cells).contains("positive", "Null Count");

    app.file("data/input/Raw.csv", "private,73519\n").smv("report", "--no-samples").succeeds();
    assertThat(dataOf(app)).doesNotContain(cells);
    Files.delete(dir.resolve("data/input/Raw.csv"));
    app.smv("report").succeeds();
    assertThat(dataOf(app)).contains("Raw.csv").doesNotContain("\"current\"");
  }

  /** Without the times, whose digits are random. */
  private static String dataOf(TestApp app) {
    return app.read("data/output/report.html")
        .lines()
        .filter(line -> line.startsWith("<script id=\"data\""))
        .findFirst()
        .orElseThrow()
        .replaceAll("\\.\\d+Z", "");
  }
}
