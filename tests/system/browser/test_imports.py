from playwright.sync_api import expect

from tests.system.browser.test_journeys import go_to

TABLE = "ИНН;Активы всего;Свои;Выручка\n0100000011;1000;600;1800\n9900000024;2500;много;900\n"


def test_a_file_is_questioned_mapped_imported_and_undone(signed_in):
    page = signed_in
    go_to(page, "Imports")
    sent = {"name": "ours.csv", "mimeType": "text/csv", "buffer": TABLE.encode("cp1251")}
    page.get_by_label("Statements files").set_input_files(sent)
    page.get_by_role("button", name="Preview").click()

    expect(page.get_by_role("alert")).to_contain_text("does not say which period")
    page.get_by_label("Period").fill("2019")
    page.get_by_label("Свои").focus()
    page.get_by_label("Свои").select_option("1300")
    page.get_by_role("button", name="Update the preview").first.click()
    expect(page.get_by_role("row", name="0100000011")).to_contain_text("600")
    expect(page.get_by_text("“много” is not a number")).to_be_visible()

    page.get_by_role("button", name="Import").click()
    expect(page.locator(".tile", has_text="Added")).to_contain_text("1")
    page.on("dialog", lambda question: question.accept())
    page.get_by_role("button", name="Undo this import").click()
    expect(page.get_by_role("heading", name="This import was undone")).to_be_visible()
