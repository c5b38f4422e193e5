def model(dbt, session):
    dbt.config(tags=["setting_workspace_json", "setting_loader_json"])
    dbt.ref("feed_files")  # whose hashes have this read again whenever a file has changed
    rejections = dbt.ref("int_rejections")
    if len(rejections):  # clean feeds need not wait half a second for the readers
        from bycatch.feeds.written import rows_as_written

        settings = dbt.ref("stg_settings").select("workspace_json, loader_json").fetchall()[0]
        return rows_as_written(rejections.df(), *settings)
    return rejections.select("file_number, line, row_text")
