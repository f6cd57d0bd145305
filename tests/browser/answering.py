"""Answering questions on a page, beside an ``Attempt`` of our own that knows which question is showing."""

from playwright.sync_api import expect

from qsapviz.reduction import Kind
from tests.browser.stepping import press


def give(page, question, answer):
    """Enter an answer as a student would, and send it."""
    sheet = page.locator(".question")
    if question.kind == "choose":
        items = (
            [f'[data-node="{answer[1]}"]'] if answer[0] <= 1 else [f'[data-arc="{a}"]' for a in answer[2:]]
        )
        for item in items:
            if not page.locator(f".practice {item}.picked").count():
                page.locator(f".practice {item}").press("Enter")
        press(page, Kind(answer[0]).label)
    elif question.kind == "options":
        sheet.locator(".options button").nth(answer).click()
    else:
        enter(page, question, answer)
        page.locator(".actions .primary").click()


def enter(page, question, answer):
    sheet = page.locator(".question")
    if question.kind != "arcs":
        cells = [cell for row in answer for cell in row]
        for field, cell in zip(sheet.locator("input").all(), cells, strict=True):
            field.fill(str(cell))
        return
    for item, part in zip(sheet.locator(".arcs button").all(), answer, strict=True):
        now = item.locator("small").inner_text().strip()
        if now != ("" if not part else "kept" if question.parts == 1 else f"part {part}"):
            if question.parts > 1:
                press(page, f"Part {part}")
            item.click()


def expect_question(page, attempt):
    expect(page.locator(".question h3")).to_contain_text(f"Question {len(attempt.marks)} of {attempt.total}")
    expect(page.get_by_test_id("question")).to_have_text(attempt.current.question.title)


def answer(page, attempt, given=None):
    """Give one answer, by default a right one, and wait for the page's reply."""
    expect_question(page, attempt)
    question = attempt.current.question
    given = question.model_answer() if given is None else given
    give(page, question, given)
    attempt.answer(given)
    if attempt.silent and question.kind != "options":
        attempt.advance()
    else:
        lead = "Saved." if attempt.silent else "Right." if attempt.feedback.right else "Not "
        expect(page.get_by_test_id("feedback")).to_contain_text(lead)


def go_on(page, attempt):
    page.locator(".actions button").last.click()
    attempt.advance()


def finish(page, attempt):
    """Answer the rest rightly."""
    while not attempt.finished:
        if attempt.current.closed:
            go_on(page, attempt)
        else:
            answer(page, attempt)
