-- The workspace report: in the quickfix list, or as a web page.

local notify = require("twicetold.notify")
local quickfix = require("twicetold.quickfix")
local server = require("twicetold.server")

local M = {}

function M.list()
  server.execute("groups", {}, function(report)
    local items = {}
    for _, group in ipairs(report.groups) do
      local first = group.copies[1]
      table.insert(items, quickfix.item(first, ("%d× %s"):format(group.total, first.excerpt)))
      for copy in vim.iter(group.copies):skip(1) do
        table.insert(items, quickfix.item(copy, ("└ %d%% %s"):format(copy.similarity, copy.summary)))
      end
    end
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
