-- The command, the mappings and the autocommands. The rest loads when it is first needed.

if vim.g.loaded_twicetold then
  return
end
vim.g.loaded_twicetold = true

if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("twicetold needs Neovim 0.11 or later", vim.log.levels.ERROR)
  return
end

vim.api.nvim_create_user_command("Twicetold", function(invocation)
  require("twicetold.commands").run(invocation)
end, {
  desc = "Find and compare repeated passages",
  nargs = "*",
  range = true,
  complete = function(lead, line)
    return require("twicetold.commands").complete(lead, line)
  end,
})

local mapped = "find clear copies next previous compare apply match take extract undo keep list report warnings"
for name in mapped:gmatch("%a+") do
  vim.keymap.set("n", ("<Plug>(twicetold-%s)"):format(name), ("<Cmd>Twicetold %s<CR>"):format(name))
end
for _, name in ipairs({ "find", "extract" }) do
  vim.keymap.set("x", ("<Plug>(twicetold-%s)"):format(name), (":Twicetold %s<CR>"):format(name), { silent = true })
end

local group = vim.api.nvim_create_augroup("twicetold", {})

-- Attaching waits a moment, so that a `setup` later in the start-up still counts.
vim.api.nvim_create_autocmd({ "FileType", "BufReadPost", "BufNewFile", "BufFilePost", "BufWritePost" }, {
  group = group,
  callback = vim.schedule_wrap(function(event)
    require("twicetold.server").attach(event.buf)
  end),
})

vim.api.nvim_create_autocmd("CmdlineLeave", {
  group = group,
  pattern = ":",
  callback = function()
    require("twicetold.selection").note_command_line(vim.fn.getcmdline())
  end,
})

-- A plugin manager may load this after the first files.
vim.schedule(function()
  vim.tbl_map(require("twicetold.server").attach, vim.api.nvim_list_bufs())
end)
