-- The workspace report: in the quickfix list, or as a web page.

local documents = require("twicetold.documents")
local notify = require("twicetold.notify")
local quickfix = require("twicetold.quickfix")
local server = require("twicetold.server")

local M = {}

---@param items vim.quickfix.entry[]
---@param groups { copies: twicetold.Copy[], total: integer, message?: string }[]
local function add(items, groups)
  for _, group in ipairs(groups) do
    local first = group.copies[1]
    table.insert(items, quickfix.item(first, group.message or ("%d× %s"):format(group.total, first.excerpt)))
    for copy in vim.iter(group.copies):skip(1) do
      table.insert(items, quickfix.item(copy, ("└ %d%% %s"):format(copy.similarity, copy.summary)))
    end
  end
end

--- What needs action, then the repeats of this file, then all others.
---@param filter string
function M.overview(filter)
  local uri = documents.is_documentation(0) and vim.uri_from_bufnr(0) or nil
  server.execute("overview", { uri = uri, filter = filter }, function(overview)
    local items, unlisted = {}, 0
    for _, section in ipairs({ overview.warnings, overview.file, overview.rest }) do
      add(items, section.groups)
      unlisted = unlisted + section.total - #section.groups
    end
    quickfix.show("Warnings and repeated passages", items, overview.limits)
    if #items == 0 then
      notify.info("nothing to list")
    elseif unlisted > 0 then
      notify.info("%d more are not listed; give some words to filter by", unlisted)
    end
  end)
end

function M.list()
  server.execute("groups", {}, function(report)
    local items = {}
    add(items, report.groups)
    quickfix.show("Repeated passages", items, report.limits)
    if report.total == 0 then
      notify.info("no passage is repeated")
    elseif #report.groups < report.total then
      notify.info("the first %d of %d groups; :Twicetold report html has all", #report.groups, report.total)
    end
  end)
end

---@param path? string Where to keep the page. Without it, the page is a temporary file.
function M.open(path)
  local output = path and vim.fn.fnamemodify(path, ":p")
  server.execute("report", { format = "html", output = output }, function(written)
    local _, failure = vim.ui.open(written.path)
    notify.info(failure and "open %s in a browser" or "opened %s", written.path)
  end)
end

return M
