from bycatch.feeds.written import rows_as_written


def model(dbt, session):
    dbt.config(tags=["setting_workspace_json", "setting_loader_json"])
    rejections = dbt.ref("int_rejections").df()
    settings = dbt.ref("stg_settings").select("workspace_json, loader_json").fetchall()[0]
    text = rows_as_written(rejections, *settings)
    return rejections[["file_number", "line"]].assign(row_text=text)
